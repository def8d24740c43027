using System.Diagnostics;
using Jerboa.Pipeline;

namespace Jerboa.Benchmarks;

/// <summary>How a build's time grows with the cells and falls with the threads: in the library, and as a whole process.</summary>
internal sealed class PipelineBenchmark : IBenchmark
{
    private const int Repeats = 5;

    private static readonly CellBudget Paper = new(10, 21, 10), Tenfold = new(100, 210, 100), Hundredfold = new(1000, 2100, 1000);

    public string Name => "pipeline";

    public bool Run()
    {
        using var folder = new ScratchFolder();
        string robotFile = Checkout.RobotFile("ding2020");
        var robot = Robot.Load(robotFile);
        HashSet<(CellBudget, string)> results = [];
        Table.Header("Measure", "Timed", "Medians", "Ratio", "Target", "");
        Compare("library", InLibrary);
        Compare("process", AsProcess);

        // Each budget must have given one checksum, however it was run.
        return results.Count == 3;

        double InLibrary(CellBudget budget, int threads)
        {
            var clock = Stopwatch.StartNew();
            results.Add((budget, new ArtifactBuilder { Budget = budget, Threads = threads }.Build(robot).Checksum));
            return clock.Elapsed.TotalSeconds;
        }

        double AsProcess(CellBudget budget, int threads)
        {
            string path = folder["robot.msgpack"];
            File.Delete(path);
            var outcome = Shell.Run(
                Checkout.Precompiled("jerboa-pipeline"), "build", robotFile, "--out",
                path, "--cells", $"{budget}", "--threads", $"{threads}");
            results.Add((budget, Artifact.Load(path).Checksum));
            return outcome.Seconds;
        }
    }

    private static void Compare(string timed, Func<CellBudget, int, double> build)
    {
        // The runs take turns, so that a busy moment falls on all of them.
        (CellBudget Budget, int Threads)[] runs =
            [(Paper, 1), (Paper, 2), (Tenfold, 1), (Tenfold, 2), (Hundredfold, 1), (Hundredfold, 2)];
        var seconds = Enumerable.Range(0, Repeats).SelectMany(_ => runs)
            .ToLookup(run => run, run => build(run.Budget, run.Threads));
        foreach (var (few, many) in new[] { (Paper, Tenfold), (Tenfold, Hundredfold) })
        {
            Row($"{Count(many)} cells against {Count(few)}", (many, 2), (few, 2), "at most 12", ratio => ratio <= 12);
        }

        foreach (var budget in new[] { Paper, Tenfold, Hundredfold })
        {
            Row($"One thread against two, {Count(budget)} cells", (budget, 1), (budget, 2),
                "at least 1.6", ratio => ratio >= 1.6);
        }

        void Row(string measure, (CellBudget, int) slow, (CellBudget, int) fast, string target, Predicate<double> met)
        {
            double a = Table.Median(seconds[slow]), b = Table.Median(seconds[fast]);
            Table.Row(measure, timed, $"{a:f3} s, {b:f3} s", $"{a / b:f2}", target, Table.Verdict(met(a / b)));
        }
    }

    private static int? Count(CellBudget budget) => budget.Back + budget.Both + budget.Front;
}
