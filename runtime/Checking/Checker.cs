namespace Jerboa.Checking;

/// <summary>Proves that a plan obeys exact planar physics at every instant. It shares only the model with the planner.</summary>
public static class Checker
{
    /// <summary>Finds every rule's margin, to within about its tolerance.</summary>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public static CheckReport Check(Plan plan, CancellationToken cancellation = default)
    {
        var ledger = Run(plan, Effort.Measure, () => cancellation.IsCancellationRequested);
        cancellation.ThrowIfCancellationRequested();
        return new([.. ledger.Margins()]);
    }

    /// <summary>The verdict of <see cref="Check"/> at a fraction of its cost. A cancelled check does not pass.</summary>
    public static bool Passes(Plan plan, CancellationToken cancellation = default) =>
        PassesUnless(plan, () => cancellation.IsCancellationRequested);

    internal static bool PassesUnless(Plan plan, Func<bool> interrupted) => !Run(plan, Effort.Decide, interrupted).Stopped;

    private static Ledger Run(Plan plan, Effort effort, Func<bool> interrupted)
    {
        var phases = plan.Trajectory.Phases;
        var ledger = new Ledger(effort, phases.Count, interrupted);
        var continuity = new Continuity(plan.Robot, ledger);
        var sweep = new Sweep(plan.Robot, plan.Scenario.Terrain, ledger);
        Ends.Check(plan, ledger);
        for (int i = 0; i < phases.Count && !ledger.Stopped; i++)
        {
            var time = new Interval(plan.Trajectory.StartOf(i), plan.Trajectory.StartOf(i + 1));
            ledger.BeginPhase();
            continuity.Add(phases[i], time, Dynamics.Check(plan.Robot, phases[i], time, ledger));
            foreach (var leg in Legs.Both)
            {
                if (phases[i][leg] is Planted planted)
                {
                    Contact.Check(plan.Robot, plan.Scenario.Terrain, leg, planted, time, ledger);
                }
                else
                {
                    Swing.Check(plan.Robot, leg, phases[i], time, ledger);
                }
            }

            sweep.Check(phases[i], time);
        }

        return ledger;
    }
}
