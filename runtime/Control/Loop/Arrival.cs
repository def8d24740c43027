namespace Jerboa.Control;

/// <summary>
/// What counts as reaching the goal: upright and at rest on two footholds, with the feet's midpoint in the goal.
/// </summary>
internal static class Arrival
{
    // Rest is a speed under this share of sqrt(g l), with l the longest leg: 8 cm/s for a 26 cm leg.
    private const double RestFroude = 0.05;

    // Largest pitch away from the line through the feet [rad].
    private const double Upright = 0.8;

    /// <summary>Why the goal was not reached, or null.</summary>
    /// <param name="plan">The plan that was run.</param>
    /// <param name="final">The state when control ended.</param>
    /// <param name="collision">What touched the terrain other than a foot.</param>
    /// <param name="cutShort">Why control ended early, if it did.</param>
    public static string? Judge(Plan plan, in Sample final, string? collision, string? cutShort) =>
        collision is null ? cutShort ?? Judge(plan, final) : cutShort is null ? collision : $"{collision}; then {cutShort}";

    private static string? Judge(Plan plan, in Sample final)
    {
        var (robot, goal, terrain) = (plan.Robot, plan.Scenario.Goal, plan.Scenario.Terrain);
        Vector2d back = robot.Points(Leg.Back, final.Pose, final.Back.Angles).Foot;
        Vector2d front = robot.Points(Leg.Front, final.Pose, final.Front.Angles).Foot;
        double near = 0.15 * robot.LegLength.Max, middle = (back.X + front.X) / 2;
        double speed = Math.Max(final.Twist.Velocity.Length, Math.Abs(final.Twist.PitchRate) * robot.BodyLength / 2);
        double tilt = final.Pose.Pitch - new Segment(back, front).Pitch;
        return true switch
        {
            _ when !(final.Back.Contact && final.Front.Contact) => "a foot is off the ground",
            _ when terrain.FootholdNear(back, near) is null || terrain.FootholdNear(front, near) is null =>
                "a foot is off the footholds",
            _ when !(Math.Abs(tilt) <= Upright) => $"the torso is tilted by {tilt:F2} rad",
            _ when !(speed <= RestFroude * Math.Sqrt(Robot.Gravity * robot.LegLength.Max)) =>
                $"the torso still moves at {speed:F2} m/s",
            _ when !goal.Contains(middle) =>
                $"the feet are centred at x = {middle:F3} m, outside the goal of {goal.Min} to {goal.Max} m",
            _ => null,
        };
    }
}
