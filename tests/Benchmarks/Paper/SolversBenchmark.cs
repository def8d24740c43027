namespace Jerboa.Benchmarks.Paper;

/// <summary>The tree search against SCIP at the paper's sizes, with the default objective.</summary>
internal sealed class SolversBenchmark : IBenchmark
{
    private const int Repeats = 11, Target = 300;

    public string Name => "solvers";

    public bool Run()
    {
        Table.Header(
            "Problem", $"Tree [ms], median of {Repeats}", "Nodes", "MB", "SCIP [s], one run",
            "Nodes", "MB", "Tree's optimum", "SCIP's",
            "Ratio", $"At least {Target}");
        bool right = true;
        foreach (string name in (string[])["forward", "backward", "paper/parkour", "parkour"])
        {
            string scenario = Checkout.ScenarioFile("ding2020", name);
            var tree = PlanRun.Median(Repeats, () => PaperRun.Of(scenario, "tree"));
            var scip = PaperRun.Of(scenario, "scip");
            double ratio = scip.Seconds / tree.Seconds;

            // When SCIP is cut short, its bound and its best plan must still enclose the tree's optimum.
            right &= tree.Status == "optimal" && (scip.TimedOut || scip.Status == "optimal")
                && scip.Bound <= 1.001 * tree.Objective && !(scip.Objective < 0.999 * tree.Objective)
                && (scip.TimedOut || scip.Objective <= 1.001 * tree.Objective);
            string mark = scip.TimedOut ? "over " : "", best = scip.Objective is null ? "no plan" : $"{scip.Objective:0.0000}";
            Table.Row(
                name, $"{1000 * tree.Seconds:0.00}", $"{tree.Nodes}", $"{tree.Megabytes:0}",
                $"{scip.Seconds:0.0}{(scip.TimedOut ? " (timed out)" : "")}", $"{scip.Nodes}",
                $"{scip.Megabytes:0}", $"{tree.Objective:0.0000}",
                scip is { TimedOut: true, Objective: not null } ? $"{best}, bound {scip.Bound:0.00}" : best,
                $"{mark}{ratio:0}", Table.Verdict(ratio >= Target));
        }

        return right;
    }
}
