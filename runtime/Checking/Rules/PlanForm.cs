namespace Jerboa.Checking;

/// <summary>
/// A planted leg has joint curves exactly when the robot has a body, and only then may it have an impulse. No other rule has a
/// meaning without this one, so it is reported only when it is broken.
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
                if (phases[i][leg] is Planted planted && !Fits(plan.Robot, planted))
                {
                    ledger.Note(Rule.PlanForm, leg, -1, plan.Trajectory.StartOf(i));
                    return false;
                }
            }
        }

        return true;
    }

    private static bool Fits(Robot robot, Planted planted) =>
        robot.Model.IsMassless ? planted.Joints is null && planted.Impulse == default : planted.Joints is not null;
}
