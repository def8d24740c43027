namespace Jerboa.Checking;

/// <summary>Proves that a plan obeys exact physics at every instant. It shares only the model with the planner.</summary>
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
        var ledger = new Ledger(effort, plan.Trajectory.Phases.Count, interrupted);
        if (!PlanForm.Fits(plan, ledger))
        {
            return ledger;
        }

        if (plan.Trajectory.IsInSpace)
        {
            SpatialChecker.Check(plan, ledger);
        }
        else
        {
            CheckInPlane(plan, ledger);
        }

        return ledger;
    }

    private static void CheckInPlane(Plan plan, Ledger ledger)
    {
        var robot = plan.Robot;
        var terrain = plan.Scenario.Terrain;
        var phases = plan.Trajectory.Phases;
        var rolling = RollingFoot.Along(plan);
        var continuity = new Continuity(robot, ledger);
        PlanarSweep sweep = robot.Model.IsMassless
            ? new MasslessSweep(robot, terrain, ledger)
            : new BodySweep(robot, terrain, plan.Trajectory.Duration, ledger);
        StartAndGoal.Check(plan, rolling[0], rolling[^1], ledger);
        Moves.Check(plan, ledger);
        for (int i = 0; i < phases.Count && !ledger.Stopped; i++)
        {
            var time = new Interval(plan.Trajectory.StartOf(i), plan.Trajectory.StartOf(i + 1));
            ledger.BeginPhase();
            continuity.AddPhase(phases[i], time, rolling[i]);
            foreach (var leg in Legs.Both)
            {
                JointLimits.Check(robot, leg, phases[i], time, ledger);
                if (phases[i][leg] is Planted planted)
                {
                    var touched = rolling[i][leg]!.Check(robot.Model, leg, phases[i], time, ledger);
                    Contact.Check(robot, terrain, leg, planted, touched, time, ledger);
                    ScanContact.Check(plan, leg, phases[i], rolling[i][leg]!, time, ledger);
                }
            }

            var unexplained = sweep.Check(phases[i], time, rolling[i]);
            continuity.AddUnexplained(unexplained, time.Max);
        }
    }
}
