using Jerboa.Checking;

namespace Jerboa.Control;

/// <summary>What must hold before real motors are turned on.</summary>
internal static class Preflight
{
    // Beyond a joint's range [rad], and the fastest joint of a robot that stands still [rad/s].
    private const double RangeRoom = 0.1, StillSpeed = 2;

    // Largest roll, and largest angle of a motor from its mirror image on the other side or, for an abduction, from zero [rad].
    private const double RollRoom = 0.2, SideRoom = 0.4;

    // Largest pitch away from the plan's first pose, and between the measured pitch and the legs' [rad].
    private const double PitchRoom = 0.7, PitchMismatch = 0.2;

    // Largest distance of a foot from where the plan has it, in body lengths.
    private const double FootRoom = 0.25;

    /// <summary>Checks the plan afresh, whatever its file claims.</summary>
    public static Fault? CheckPlan(Plan plan, Joints<Interval>? jointLimits)
    {
        string[] broken = [.. Checker.Check(plan).Margins.Where(margin => !margin.Holds).Select(margin => margin.Rule)];
        if (broken.Length > 0 || plan.Resumed)
        {
            return new(FaultKind.UnsafePlan, broken.Length > 0
                ? $"the plan fails its check ({string.Join(", ", broken)}), so only a simulator may run it"
                : "the plan takes over from a landing, instead of starting at rest");
        }

        if (jointLimits is not { } limits)
        {
            return null;
        }

        var planned = JointRanges.Of(plan.Trajectory, leg => leg.Angles);
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var (used, allowed) = (planned[joint], limits[joint]);
            if (used.Within(allowed) != used)
            {
                return new(FaultKind.UnsafePlan, $"the plan moves the {Joint.Names[joint]} from {used.Min:F2} to {used.Max:F2} "
                    + $"rad, but its range is {allowed.Min:F2} to {allowed.Max:F2} rad");
            }
        }

        return null;
    }

    /// <summary>Checks that the robot stands still and balanced, with its feet near where the plan starts.</summary>
    public static Fault? CheckStance(Plan plan, in RobotState state) =>
        (CheckJoints(plan.Robot, state) ?? CheckSides(state) ?? CheckFeet(plan, state)) is { } cause
            ? new(FaultKind.Stance, $"the robot is not in a starting stance: {cause}")
            : null;

    private static string? CheckJoints(Robot robot, in RobotState state)
    {
        var joints = state.Joints;
        return Drive.Motors(robot) is [_, ..] drives && state.Motors is { } motors
            ? CheckJoints(drives, motors)
            : CheckJoints(Drive.Planar(robot), joints);
    }

    private static string? CheckJoints(Drive[] drives, ReadOnlySpan<JointState> joints)
    {
        for (int joint = 0; joint < drives.Length; joint++)
        {
            var (position, velocity, _) = joints[joint];
            var (name, range) = (drives[joint].Name, drives[joint].Model.Range);
            if (!range.Widened(RangeRoom).Contains(position))
            {
                return $"the {name} is at {position:F2} rad, outside {range.Min:F2} to {range.Max:F2} rad";
            }

            // A hip that reads a whole turn off would pass the test of the feet, and then unwind.
            if (Math.Abs(position) > Math.PI)
            {
                return $"the {name} is at {position:F2} rad, more than half a turn from zero";
            }

            if (Math.Abs(velocity) > StillSpeed)
            {
                return $"the {name} is moving at {velocity:F1} rad/s";
            }
        }

        return null;
    }

    /// <summary>The test of the feet sees left and right as one, so they must be alike.</summary>
    private static string? CheckSides(in RobotState state)
    {
        if (state.Imu is { } imu && TorsoAngles.Of(imu.Attitude).Roll is var roll && Math.Abs(roll) > RollRoom)
        {
            return $"the torso is rolled by {roll:F2} rad";
        }

        if (state.Motors is not { } motors)
        {
            return null;
        }

        for (int motor = 0; motor < Quadruped.Motors; motor++)
        {
            double angle = motors[motor].Position;
            double alike = Quadruped.PlanarJointOf(motor) is { } joint ? 2 * state.Joints[joint].Position - angle : 0;
            if (Math.Abs(angle - alike) > SideRoom)
            {
                return $"the {Quadruped.Names[motor]} is at {angle:F2} rad, but must be near {alike:F2} rad for a square stance";
            }
        }

        return null;
    }

    private static string? CheckFeet(Plan plan, in RobotState state)
    {
        var (robot, first) = (plan.Robot, plan.Trajectory.At(0));
        HipKnee back = new(state.Joints[0].Position, state.Joints[1].Position);
        HipKnee front = new(state.Joints[2].Position, state.Joints[3].Position);
        Segment planned = Feet(first.Pose, first.Back.Angles, first.Front.Angles), own = Feet(default, back, front);

        // The pose in which these legs stand on the plan's ground, centred on the plan's feet.
        double pitch = Math.IEEERemainder(planned.Pitch - own.Pitch, 2 * Math.PI);
        var centre = 0.5 * (planned.From + planned.To) - 0.5 * (own.From + own.To).Rotated(pitch);
        var pose = state.BodyValid ? state.Pose : new(centre.X, centre.Z, pitch);
        var feet = Feet(pose, back, front);
        double offset = Math.Max((feet.From - planned.From).Length, (feet.To - planned.To).Length);
        double measured = state.Imu is { } imu ? TorsoAngles.Of(imu.Attitude).Pitch : pose.Pitch;
        var mass = new Multibody(robot.Model, new(pose, back, front)).CentreOfMass;
        return true switch
        {
            _ when Math.Abs(pitch - first.Pose.Pitch) > PitchRoom =>
                $"the legs put the torso at a pitch of {pitch:F2} rad, and the plan starts at {first.Pose.Pitch:F2} rad",
            _ when Math.Abs(measured - pitch) > PitchMismatch =>
                $"the measured pitch is {measured:F2} rad, but with both feet on the ground it would be {pitch:F2} rad",
            _ when offset > FootRoom * robot.BodyLength =>
                $"a foot is {offset:F3} m from its place; the plan has them at x = {planned.From.X:F3} and {planned.To.X:F3} m",
            _ when !(feet.From.X < mass.X && mass.X < feet.To.X && mass.Z > planned.PointAt(mass.X).Z) =>
                "the centre of mass is not above the ground between the feet",
            _ => null,
        };

        Segment Feet(Pose body, HipKnee backLeg, HipKnee frontLeg) =>
            new(robot.Points(Leg.Back, body, backLeg).Foot, robot.Points(Leg.Front, body, frontLeg).Foot);
    }
}
