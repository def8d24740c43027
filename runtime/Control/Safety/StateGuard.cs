namespace Jerboa.Control;

/// <summary>
/// Watches what the robot reports. A valid plan may touch a limit, and real legs overshoot at take-off and impact; so each
/// limit has a near bound, which may be passed briefly, and a far bound, which trips at once.
/// </summary>
internal sealed class StateGuard
{
    // How long a near bound may be passed [s].
    private const double Grace = 0.05;

    // Beyond the knee's range [rad].
    private const double NearAngle = 0.2, FarAngle = 0.7;

    // Beyond the hip angles of the plan [rad]: the robot file gives the hips no range.
    private const double HipRoom = 1.2;

    // Multiples of the speed and torque limits.
    private const double NearFactor = 1.25, FarFactor = 3;

    private readonly Bound[] angles = new Bound[Joint.Count], speeds = new Bound[Joint.Count], torques = new Bound[Joint.Count];
    private readonly double overtime;

    public StateGuard(Plan plan, Joints<Interval>? hardLimits)
    {
        var robot = plan.Robot;
        var planned = JointRanges.Of(plan.Trajectory, leg => leg.Angles);
        overtime = 3 * plan.Trajectory.Duration + 10;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var range = Joint.IsKnee(joint) ? JointRanges.Knee(robot, Joint.LegOf(joint)) : planned[joint].Widened(HipRoom);
            var far = range.Widened(FarAngle);
            angles[joint] = new(range.Widened(NearAngle), hardLimits is { } hard ? far.Within(hard[joint]) : far);
            speeds[joint] = Symmetric(robot.MaxSpeed.Of(joint));
            torques[joint] = Symmetric(robot.TorqueLimit.Of(joint));
        }

        static Bound Symmetric(double limit) =>
            new(new(-NearFactor * limit, NearFactor * limit), new(-FarFactor * limit, FarFactor * limit));
    }

    /// <summary>Whether the state can be believed at all.</summary>
    public static Fault? CheckSound(in RobotState state)
    {
        if (state.Fault)
        {
            return new(FaultKind.Drive, "a drive reports a fault");
        }

        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var (position, velocity, torque) = state.Joints[joint];
            if (!double.IsFinite(position + velocity + torque))
            {
                return new(FaultKind.NotFinite, $"the {Joint.Names[joint]} reports a value that is not finite");
            }
        }

        var (pose, twist) = state.BodyValid ? (state.Pose, state.Twist) : default;
        return double.IsFinite(state.Time + pose.X + pose.Z + pose.Pitch + twist.Vx + twist.Vz + twist.PitchRate)
            ? null
            : new(FaultKind.NotFinite, "the robot reports a time or a body state that is not finite");
    }

    /// <summary>Checks a fresh state at a time [s].</summary>
    public Fault? Check(double time, in RobotState state)
    {
        var fault = CheckSound(state);
        for (int joint = 0; joint < Joint.Count && fault is null; joint++)
        {
            var (position, velocity, torque) = state.Joints[joint];
            fault = angles[joint].Check(time, position, FaultKind.JointRange, joint, "rad")
                ?? speeds[joint].Check(time, velocity, FaultKind.JointSpeed, joint, "rad/s")
                ?? torques[joint].Check(time, torque, FaultKind.JointTorque, joint, "N m");
        }

        return fault;
    }

    /// <summary>Checks the controller's own account, with its error in units of the most that it can recover from.</summary>
    public Fault? CheckTracking(double time, double error, bool atRest) => error switch
    {
        double.NaN => new(FaultKind.NotFinite, "the controller's estimate is not finite"),
        > 1 => new(FaultKind.Tracking, "the tracking error is too large to recover from"),
        _ when time > overtime && !atRest => new(FaultKind.Tracking, $"the robot has not come to rest after {time:F0} s"),
        _ => null,
    };

    private sealed class Bound(Interval near, Interval far)
    {
        private double lastInside;

        public Fault? Check(double time, double value, FaultKind kind, int joint, string unit)
        {
            lastInside = near.Contains(value) ? time : lastInside;
            if (far.Contains(value) && time - lastInside <= Grace)
            {
                return null;
            }

            var (min, max) = far.Contains(value) ? near : far;
            return new(kind, $"the {Joint.Names[joint]} is at {value:F2} {unit}, outside {min:F2} to {max:F2} {unit}");
        }
    }
}
