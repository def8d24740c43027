using Jerboa.Control;

namespace Jerboa.Support;

/// <summary>A plan's own torques under the drives' PD loops, for four joints. It estimates nothing.</summary>
internal sealed class Playback(Plan plan, double rate) : IController
{
    // How long it stands after the plan [s].
    private const double Settling = 0.5;

    /// <summary>Of one planar joint [N m/rad, N m s/rad].</summary>
    public (double Kp, double Kd) Gains { get; init; } = (120, 4);

    public Sample Estimate { get; private set; }

    public double TrackingError => 0;

    public string? Reason => null;

    public ControlStatus Update(double time, in RobotState state, out RobotCommand command)
    {
        // The middle of the tick, for which the command is held.
        Estimate = plan.Trajectory.At(time + 0.5 / rate);
        Joints<JointCommand> joints = default;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var leg = Estimate[Joint.LegOf(joint)];
            joints[joint] = new(leg.Angles.Of(joint), leg.Rates.Of(joint), Gains.Kp, Gains.Kd, leg.Torque.Of(joint));
        }

        command = new(true, joints);
        return time < plan.Trajectory.Duration + Settling ? ControlStatus.Running : ControlStatus.Finished;
    }

    public void Dispose()
    {
    }
}
