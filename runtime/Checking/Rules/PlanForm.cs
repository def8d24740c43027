namespace Jerboa.Checking;

/// <summary>
/// A planted leg has joint curves exactly when the robot has a body, and only then may it have an impulse. A phase in space
/// belongs to a plan that is all in space, and its left and right feet are down together. No other rule has a meaning without
/// this one, so it is reported only when it is broken.
/// </summary>
internal static class PlanForm
{
    public static bool Fits(Plan plan, Ledger ledger)
    {
        var phases = plan.Trajectory.Phases;
        for (int i = 0; i < phases.Count; i++)
        {
            foreach (var leg in Legs.Both)
            {
                bool fits = phases[i].Spatial is { } spatial
                    ? plan.Trajectory.IsInSpace && plan.Scenario.Space is not null && IsPaired(spatial, leg)
                    : phases[i][leg] is not Planted planted || Fits(plan.Robot, planted);
                if (!fits)
                {
                    ledger.Note(Rule.PlanForm, leg, -1, plan.Trajectory.StartOf(i));
                    return false;
                }
            }
        }

        return true;
    }

    private static bool IsPaired(SpatialPhase phase, Leg leg) =>
        phase.Feet.Where((_, foot) => Part.OfFoot(foot).Leg == leg).Count(foot => foot is null) != 1;

    private static bool Fits(Robot robot, Planted planted) =>
        robot.Model.IsMassless ? planted.Joints is null && planted.Impulse == default : planted.Joints is not null;
}
