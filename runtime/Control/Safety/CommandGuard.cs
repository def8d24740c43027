namespace Jerboa.Control;

/// <summary>Keeps every command finite and within the robot's torque limits.</summary>
internal sealed class CommandGuard(Robot robot)
{
    // The joint speed [rad/s] at which damping alone bears half the weight on a level thigh.
    private const double SinkRate = 4;

    public long LimitedTicks { get; private set; }

    /// <summary>Cuts the command so that neither its feed-forward torque nor its total at this state passes a limit.</summary>
    public Fault? Limit(in RobotState state, ref RobotCommand command)
    {
        if (!command.Run)
        {
            return null;
        }

        var joints = command.Joints;
        bool limited = false;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var asked = joints[joint];
            if (!double.IsFinite(Total(asked, state.Joints[joint])) || asked.Kp < 0 || asked.Kd < 0)
            {
                return new(FaultKind.NotFinite, $"the command for the {Joint.Names[joint]} is not finite or has a negative gain");
            }

            joints[joint] = Limited(asked, state.Joints[joint], robot.TorqueLimit.Of(joint));
            limited |= joints[joint] != asked;
        }

        LimitedTicks += limited ? 1 : 0;
        command = new(true, joints);
        return null;
    }

    /// <summary>Resists motion and does nothing else. The drives close this loop themselves, so it needs no feedback.</summary>
    public RobotCommand Damping(in RobotState state)
    {
        Joints<JointCommand> joints = default;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            double gain = robot.Weight / 2 * robot.ThighLength / SinkRate, limit = robot.TorqueLimit.Of(joint);
            double speed = Math.Abs(state.Joints[joint].Velocity);
            joints[joint] = new(0, 0, 0, double.IsFinite(speed) && gain * speed > limit ? limit / speed : gain, 0);
        }

        return new(true, joints);
    }

    private static JointCommand Limited(JointCommand command, in JointState state, double limit)
    {
        double total = Math.Abs(Total(command, state));
        double share = limit / Math.Max(limit, Math.Max(total, Math.Abs(command.Torque)));
        return command with { Kp = share * command.Kp, Kd = share * command.Kd, Torque = share * command.Torque };
    }

    private static double Total(in JointCommand command, in JointState state) =>
        command.Torque + command.Kp * (command.Position - state.Position) + command.Kd * (command.Velocity - state.Velocity);
}
