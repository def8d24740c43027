using static Jerboa.SpatialCoordinates;

namespace Jerboa.Checking;

/// <summary>A plan in space starts and ends at rest, balanced on four feet, at the scenario's start and in its goal.</summary>
internal static class SpatialEnds
{
    public static void Check(Plan plan, SpatialModel model, Ledger ledger)
    {
        var instant = new SpatialInstant(model);
        var (_, start, goal) = plan.Scenario.Space!;
        var phases = plan.Trajectory.Phases;
        if (!plan.Resumed)
        {
            var first = Stand(plan.Robot, instant, SpatialBoundary.StartOf(phases[0].Spatial!), 0, ledger);
            ledger.Note(Rule.Start, null, -first.DistanceTo(start), 0);
            ledger.Note(Rule.StartHeading, null, -Math.Abs(Math.IEEERemainder(first.Yaw - start.Yaw, Math.Tau)), 0);
            SpatialContinuity.CheckNoImpulse(model, phases[0].Spatial!, 0, ledger);
        }

        double end = plan.Trajectory.Duration;
        var (place, heading) = goal.RoomOf(Stand(plan.Robot, instant, SpatialBoundary.EndOf(phases[^1].Spatial!), end, ledger));
        ledger.Note(Rule.Goal, null, place, end);
        ledger.Note(Rule.GoalHeading, null, heading, end);
    }

    /// <summary>Checks that the robot stands, and returns where.</summary>
    private static Placement Stand(Robot robot, SpatialInstant instant, SpatialBoundary end, double time, Ledger ledger)
    {
        instant.Place(end.Posture);
        var velocity = instant.Velocity(end.Rates);
        var (linear, angular) = Vector6.Of(velocity);
        ledger.Note(Rule.FeetDown, null, -end.Phase.Feet.Count(foot => foot is null), time);
        ledger.Note(Rule.Rest, null, -Math.Max(Math.Max(linear.Length, angular.Length), LargestJoint(velocity)), time);
        ledger.Note(Rule.Balance, null, -Imbalance(robot, instant, end) / robot.Weight, time);
        return instant.Placement;
    }

    /// <summary>
    /// The net wrench of the ground and gravity or, if that is more, the torque that accelerates a joint [N]. Moments count over
    /// a body length. At rest, accelerations turn onto the torso's axes as rates do.
    /// </summary>
    private static double Imbalance(Robot robot, SpatialInstant instant, SpatialBoundary end)
    {
        var left = instant.Holding(end.Phase, end.Force, Robot.Gravity);
        var (force, moment) = Vector6.Of(left);
        double accelerating = LargestJoint(instant.Inertia(instant.Velocity(end.Accelerations)));
        return Math.Max(double.Hypot(force.Length, moment.Length / robot.BodyLength), accelerating / robot.BodyLength);
    }

    private static double LargestJoint(in SpatialCoordinates values)
    {
        var (least, most) = Bernstein.Hull(values[FirstJoint..]);
        return Math.Max(-least, most);
    }
}
