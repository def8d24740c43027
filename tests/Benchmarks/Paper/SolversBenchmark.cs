using Jerboa.Planning;
using Jerboa.Planning.Paper;
using Jerboa.Scip;

namespace Jerboa.Benchmarks.Paper;

/// <summary>
/// The tree search against SCIP: the same whole program, solved to the same gap. Each checks the other's optimum. Times are
/// this process's processor time, so other work on the machine does not stretch the slower solver's more.
/// </summary>
internal sealed class SolversBenchmark : IBenchmark
{
    private const int Repeats = 5, SeededProblems = 50;

    /// <summary>The processor time [s] after which a solver is stopped.</summary>
    private const double Limit = 45;

    /// <summary>SCIP runs once for a linear objective. For effort it is restarted with new tangents of the squares.</summary>
    private static readonly (string Scenario, Objective Objective)[] FullSize =
    [
        ("forward", Objective.Feasible), ("backward", Objective.Feasible), ("gap", Objective.Feasible),
        ("forward", Objective.Target), ("backward", Objective.Farthest), ("gap", Objective.Farthest),
        ("forward", Objective.Fastest), ("forward", Objective.Effort), ("backward", Objective.Effort),
    ];

    public string Name => "solvers";

    public bool Run()
    {
        // The first solve compiles the code and loads SCIP.
        Compare(SeededProblem.Draw(1));
        bool crossed = RunCourses(), seededAgree = RunSeeded();
        return RunFullSize() && seededAgree && crossed;
    }

    /// <summary>The default solver, with its windows and its limit on work.</summary>
    private static bool RunCourses()
    {
        Table.Header("Course", "Artifact", "Status", "Jumps", "Time [s]");
        bool crossed = true;
        foreach (string name in (string[])["parkour", "slope", "stones"])
        {
            foreach (string cells in (string[])["ding2020", "ding2020-paper"])
            {
                var scenario = Scenario.Load(Checkout.ScenarioFile("ding2020", name));
                var problem = new SeededProblem(Artifact.Load(Checkout.ArtifactFile(cells)), scenario, Resolution.Default);
                var (result, seconds) = MedianTime(problem, MixedIntegerSolver.Tree);
                crossed &= result.Plan is not null;
                Table.Row(name, cells, $"{result.Status}", $"{result.Plan?.Jumps}", $"{seconds:0.00}");
            }
        }

        Console.WriteLine();
        return crossed;
    }

    private static bool RunSeeded()
    {
        var all = Enumerable.Range(1, SeededProblems).Select(seed => Compare(SeededProblem.Draw(seed))).ToList();

        // Where bounds alone rule the jump out, neither solver runs.
        all.RemoveAll(one => one.Tree.Result.Nodes == 0);
        Table.Header("Seeded problems", "Count", "Agree", "Tree [ms]", "SCIP [ms]", "Ratio: least", "Median", "Greatest");
        Row("Linear objectives", all.FindAll(one => one.Objective != Objective.Effort));
        Row("Effort", all.FindAll(one => one.Objective == Objective.Effort));
        Row("All", all);
        Console.WriteLine();
        return all.TrueForAll(one => one.Agree);

        static void Row(string title, List<Comparison> group) => Table.Row(
            title, $"{group.Count}", $"{group.Count(one => one.Agree)}",
            $"{1000 * Table.Median(group.Select(one => one.Tree.Seconds)):0.00}",
            $"{1000 * Table.Median(group.Select(one => one.Scip.Seconds)):0}",
            $"{group.Min(one => one.Ratio):0}", $"{Table.Median(group.Select(one => one.Ratio)):0}",
            $"{group.Max(one => one.Ratio):0}");
    }

    private static bool RunFullSize()
    {
        var artifact = Artifact.Load(Checkout.ArtifactFile("ding2020-paper"));
        Table.Header("Problem", "Objective", "Tree [ms]", "Nodes", "SCIP [s]", "Nodes", "Tree's optimum", "SCIP's", "Ratio");
        bool right = true;
        foreach (var (name, objective) in FullSize)
        {
            var scenario = Scenario.Load(Checkout.ScenarioFile("ding2020", name)) with { Objective = objective };
            var both = Compare(new(artifact, scenario, Resolution.Default));
            var (tree, scip) = (both.Tree, both.Scip);
            right &= scip.WasStopped ? both.ScipEnclosesOptimum : both.Agree;
            Table.Row(
                name, Spelling.Of(objective), $"{1000 * tree.Seconds:0.00}", $"{tree.Result.Nodes}",
                scip.WasStopped ? $"{scip.Seconds:0}, stopped" : $"{scip.Seconds:0.00}", $"{scip.Result.Nodes}",
                $"{tree.Result.Objective:0.0000}", $"{scip.Result.Objective:0.0000}",
                scip.WasStopped ? $"over {both.Ratio:0}" : $"{both.Ratio:0}");
        }

        return right;
    }

    private static Comparison Compare(SeededProblem problem) =>
        new(problem.Scenario.Objective, MedianTime(problem, MixedIntegerSolver.Exhaustive), Time(problem, new ScipSolver()));

    private static Timed MedianTime(SeededProblem problem, MixedIntegerSolver solver) =>
        Enumerable.Range(0, Repeats).Select(_ => Time(problem, solver)).OrderBy(run => run.Seconds).ElementAt(Repeats / 2);

    private static Timed Time(SeededProblem problem, MixedIntegerSolver solver)
    {
        var source = new CancellationTokenSource();
        var start = Environment.CpuUsage.TotalTime;
        using var watch = new Timer(_ => StopAtLimit(), null, TimeSpan.FromSeconds(Limit), TimeSpan.FromSeconds(1));
        var result = problem.Solve(solver, source.Token);
        return new(result, Seconds());

        double Seconds() => (Environment.CpuUsage.TotalTime - start).TotalSeconds;

        void StopAtLimit()
        {
            if (Seconds() > Limit)
            {
                source.Cancel();
            }
        }
    }

    private sealed record Timed(PlanResult Result, double Seconds)
    {
        public bool WasStopped => Result.Status == PlanStatus.TimeLimit;
    }

    private sealed record Comparison(Objective Objective, Timed Tree, Timed Scip)
    {
        public double Ratio => Scip.Seconds / Tree.Seconds;

        public bool Agree => SeededProblem.Agree(Tree.Result, Scip.Result);

        /// <summary>Whether the tree's optimum lies between SCIP's bound and its best plan, if it has one.</summary>
        public bool ScipEnclosesOptimum => Tree.Result is { Status: PlanStatus.Optimal, Objective: { } optimum }
            && Scip.Result.Bound <= 1.001 * optimum && !(Scip.Result.Objective < 0.999 * optimum);
    }
}
