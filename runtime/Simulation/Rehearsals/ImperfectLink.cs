using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>A simulator whose commands arrive late or never, and whose sensors have biases and white Gaussian noise.</summary>
internal sealed class ImperfectLink : ISimulator
{
    // Standard deviations: [rad], [rad/s] of a four-joint and of a twelve-joint robot, and a share of the motor's torque.
    private const double JointAngle = 5e-4, JointRate = 0.05, MotorRate = 0.1, JointTorque = 0.01;

    // Standard deviations: [m], [rad], [m/s], [rad/s].
    private const double Position = 5e-4, Pitch = 2e-3, Velocity = 0.02, PitchRate = 0.05;

    // A delay of whole exchanges must not round up to one more.
    private const double Rounding = 1e-9;

    private readonly ISimulator exact;
    private readonly Drive[] drives;
    private readonly Wear wear;
    private readonly Random random;
    private readonly CheapImu imu;

    /// <summary>The newest command, and those that are still on their way.</summary>
    private readonly RobotCommand[] underway;
    private RobotCommand arrived;
    private int oldest;

    public ImperfectLink(ISimulator exact, Drive[] drives, Perturbation perturbation)
    {
        (this.exact, this.drives, wear) = (exact, drives, perturbation.Wear);
        random = new(perturbation.Seed);
        imu = new(perturbation, random, 1 / exact.Rate);
        underway = new RobotCommand[1 + Math.Max(0, (int)Math.Ceiling(perturbation.Delay * exact.Rate - Rounding))];
    }

    public double Rate => exact.Rate;

    public Sample Truth => exact.Truth;

    public string? Collision => exact.Collision;

    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        underway[oldest] = InTrueAngles(command);
        oldest = (oldest + 1) % underway.Length;
        bool isLost = wear.LostCommands > 0 && random.NextDouble() < wear.LostCommands;
        arrived = isLost ? arrived : underway[oldest];
        bool fresh = exact.Exchange(arrived, out state);
        state = state is { Motors: { } motors, Imu: { } read } ? Noisy(state, motors, read) : Noisy(state);
        return fresh;
    }

    public void Dispose() => exact.Dispose();

    /// <summary>A drive's own loop reads the same wrong angle as the controller does.</summary>
    private RobotCommand InTrueAngles(in RobotCommand command)
    {
        bool isQuadruped = drives.Length == Quadruped.Motors;
        var joints = command.Joints;
        var motors = isQuadruped ? Drive.Spread(drives, command) : default;
        var each = isQuadruped ? motors : (Span<JointCommand>)joints;
        for (int drive = 0; drive < each.Length; drive++)
        {
            each[drive] = each[drive] with { Position = each[drive].Position - wear.ZeroOf(drive) };
        }

        return new(command.Run, joints) { Motors = isQuadruped ? motors : null };
    }

    private RobotState Noisy(in RobotState state, QuadrupedJoints<JointState> motors, in Imu read)
    {
        AddNoise(motors, MotorRate);
        Location? location = state.Location is var (position, velocity)
            ? new(position + random.GaussianVector(Position), velocity + random.GaussianVector(Velocity))
            : null;
        return RobotState.OfQuadruped(state.Time, motors, imu.Read(read), location, state.Pose.Pitch);
    }

    private RobotState Noisy(RobotState state)
    {
        var joints = state.Joints;
        AddNoise(joints, JointRate);
        state = state with { Joints = joints, Imu = state.Imu is { } read ? imu.Read(read) : null };
        return state.BodyValid
            ? state with { Pose = Noisy(state.Pose, Position, Pitch).Pose, Twist = Noisy(state.Twist, Velocity, PitchRate).Twist }
            : state;
    }

    private void AddNoise(Span<JointState> joints, double rateDeviation)
    {
        for (int joint = 0; joint < joints.Length; joint++)
        {
            var (angle, rate, torque) = joints[joint];
            joints[joint] = new(
                angle + wear.ZeroOf(joint) + random.Gaussian(JointAngle),
                rate + random.Gaussian(rateDeviation),
                torque + random.Gaussian(JointTorque * drives[joint].Model.Motor.Torque));
        }
    }

    private Planar Noisy(Planar value, double linear, double angular) =>
        value + new Planar(random.Gaussian(linear), random.Gaussian(linear), random.Gaussian(angular));
}
