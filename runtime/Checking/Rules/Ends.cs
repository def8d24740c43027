namespace Jerboa.Checking;

/// <summary>A plan starts and ends at rest, balanced on both feet, at the scenario's start and in its goal.</summary>
internal static class Ends
{
    public static void Check(Plan plan, Ledger ledger)
    {
        var (robot, scenario, trajectory) = (plan.Robot, plan.Scenario, plan.Trajectory);
        if (!plan.Resumed)
        {
            double start = CheckStanding(robot, new(trajectory.Phases[0], Last: false), 0, ledger);
            ledger.Note(Rule.Start, null, -Math.Abs(start - scenario.StartX), 0);
        }

        double end = CheckStanding(robot, new(trajectory.Phases[^1], Last: true), trajectory.Duration, ledger);
        ledger.Note(Rule.Goal, null, Math.Min(end - scenario.Goal.Min, scenario.Goal.Max - end), trajectory.Duration);
    }

    /// <summary>Returns the world x of the midpoint of the feet [m].</summary>
    private static double CheckStanding(Robot robot, Boundary end, double time, Ledger ledger)
    {
        var twist = end.Twist;
        Vector2d back = end.Foot(robot, Leg.Back), front = end.Foot(robot, Leg.Front), centre = end.Pose.Position;
        var net = end.Force(Leg.Back) + end.Force(Leg.Front) - new Vector2d(0, robot.Weight);
        double moment = (back - centre).Wedge(end.Force(Leg.Back)) + (front - centre).Wedge(end.Force(Leg.Front));
        ledger.Note(Rule.FeetDown, null, (end.Phase.Back is Planted ? 0 : -1) + (end.Phase.Front is Planted ? 0 : -1), time);
        ledger.Note(Rule.Rest, null, -Math.Max(twist.Velocity.Length, Math.Abs(twist.PitchRate)), time);
        ledger.Note(Rule.Balance, null, -double.Hypot(net.Length, moment / robot.BodyLength) / robot.Weight, time);
        return (back.X + front.X) / 2;
    }
}
