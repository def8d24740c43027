namespace Jerboa.Control;

/// <summary>The torso's angular velocity now, from a gyro that has a bias and gives the mean over each tick.</summary>
internal sealed class Gyroscope
{
    /// <summary>The bias is a running mean, which starts as zero with this weight and ends with that memory [s].</summary>
    private const double FirstMemory = 0.2, LongestMemory = 5;

    private Imu last;
    private double memory = FirstMemory;

    /// <summary>What the gyro reads beyond the turning of the IMU's attitude [rad/s].</summary>
    public Xyz Bias { get; private set; }

    /// <summary>On the torso's axes [rad/s].</summary>
    public Xyz Spin { get; private set; }

    public void Start(in Imu imu) => last = imu;

    public void Update(double step, in Imu imu)
    {
        var turn = last.Attitude.Inverse.Times(imu.Attitude);
        var turned = Math.CopySign(2, turn.W) * new Xyz(turn.X, turn.Y, turn.Z);
        memory = Math.Min(memory + step, LongestMemory);
        Bias += 1 / memory * (step * (imu.Gyro - Bias) - turned);

        // A mean over the last tick is half a tick old.
        Spin = imu.Gyro + 0.5 * (imu.Gyro - last.Gyro) - Bias;
        last = imu;
    }
}
