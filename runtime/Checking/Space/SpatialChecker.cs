namespace Jerboa.Checking;

/// <summary>Takes a plan in space through every rule, phase by phase.</summary>
internal static class SpatialChecker
{
    public static void Check(Plan plan, Ledger ledger)
    {
        var trajectory = plan.Trajectory;
        var model = SpatialModel.Of(plan.Robot);
        SpatialEnds.Check(plan, model, ledger);

        // A phase's side view has the true z and pitch, which are all that the moves are about.
        Moves.Check(plan, ledger);
        var continuity = new SpatialContinuity(model, ledger);
        var sweep = new SpatialSweep(plan, continuity.LeastInertia, ledger);
        for (int i = 0; i < trajectory.Phases.Count && !ledger.Stopped; i++)
        {
            var phase = trajectory.Phases[i].Spatial!;
            var time = new Interval(trajectory.StartOf(i), trajectory.StartOf(i + 1));
            ledger.BeginPhase();
            continuity.AddPhase(phase, time);
            for (int foot = 0; foot < SpatialModel.Feet; foot++)
            {
                JointLimits.Check(model, foot, phase, time, ledger);
            }

            continuity.AddUnexplained(sweep.Check(i, time), time.Max);
        }
    }
}
