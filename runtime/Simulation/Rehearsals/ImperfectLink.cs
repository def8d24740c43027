using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>A simulator whose commands arrive late and whose sensors have white Gaussian noise.</summary>
internal sealed class ImperfectLink(ISimulator exact, Robot robot, Perturbation perturbation) : ISimulator
{
    /// <summary>[s], rounded up to whole exchanges.</summary>
    private const double Delay = 1e-3;

    /// <summary>Standard deviations: [rad], [rad/s], and a share of the torque limit.</summary>
    private const double JointAngle = 5e-4, JointRate = 0.05, JointTorque = 0.01;

    /// <summary>Standard deviations: [m], [rad], [m/s], [rad/s].</summary>
    private const double Position = 5e-4, Pitch = 2e-3, Velocity = 0.02, PitchRate = 0.05;

    private readonly RobotCommand[] underway = new RobotCommand[(int)Math.Ceiling(Delay * exact.Rate - 1e-9)];
    private readonly Random random = new(perturbation.Seed);
    private int oldest;

    public double Rate => exact.Rate;

    public Sample Truth => exact.Truth;

    public string? Collision => exact.Collision;

    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        bool fresh = exact.Exchange(underway[oldest], out state);
        underway[oldest] = command;
        oldest = (oldest + 1) % underway.Length;

        var joints = state.Joints;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var (angle, rate, torque) = joints[joint];
            double limit = robot.TorqueLimit.Of(joint);
            joints[joint] = new(angle + Noise(JointAngle), rate + Noise(JointRate), torque + Noise(JointTorque * limit));
        }

        state = state with { Joints = joints };
        if (state.BodyValid)
        {
            Planar pose = Noisy(state.Pose, Position, Pitch), twist = Noisy(state.Twist, Velocity, PitchRate);
            state = state with { Pose = pose.Pose, Twist = twist.Twist };
        }

        return fresh;
    }

    public void Dispose() => exact.Dispose();

    private Planar Noisy(Planar value, double linear, double angular) =>
        value + new Planar(Noise(linear), Noise(linear), Noise(angular));

    /// <summary>Box and Muller's transform.</summary>
    private double Noise(double deviation) =>
        deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
