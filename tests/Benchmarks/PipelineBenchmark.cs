namespace Jerboa.Benchmarks;

/// <summary>How the time of a whole jerboa-pipeline build grows with the cells and falls with the threads.</summary>
internal sealed class PipelineBenchmark : IBenchmark
{
    private const int Repeats = 7;

    /// <summary>The paper's 41 cells, times these.</summary>
    private static readonly int[] Scales = [1, 10, 100];

    public string Name => "pipeline";

    public bool Run()
    {
        // The runs take turns, so that a busy moment falls on all of them.
        var runs = Enumerable.Range(0, Repeats)
            .SelectMany(_ => Scales.SelectMany(scale => new[] { (Scale: scale, Threads: 1), (Scale: scale, Threads: 2) }))
            .ToLookup(run => run, run => Build(run.Scale, run.Threads));
        Table.Header("Pipeline", "Medians", "Ratio", "Target", "");
        foreach (int scale in Scales[1..])
        {
            Row($"{41 * scale} cells against {41 * scale / 10}", (scale, 2), (scale / 10, 2), new(0, 12));
        }

        foreach (int scale in Scales)
        {
            Row($"One thread against two, {41 * scale} cells", (scale, 1), (scale, 2), new(1.6, double.PositiveInfinity));
        }

        // Each size must have given one checksum, whatever the threads.
        return runs.SelectMany(builds => builds).DistinctBy(build => build.Checksum).Count() == Scales.Length;

        void Row(string measure, (int, int) slow, (int, int) fast, Interval target)
        {
            double a = Table.Median(runs[slow].Select(build => build.Seconds));
            double b = Table.Median(runs[fast].Select(build => build.Seconds));
            string wanted = target.Min > 0 ? $"at least {target.Min}" : $"at most {target.Max}";
            Table.Row(measure, $"{a:f3} s, {b:f3} s", $"{a / b:f2}", wanted, Table.Verdict(target.Contains(a / b)));
        }
    }

    private static (double Seconds, string Checksum) Build(int scale, int threads)
    {
        using var folder = new ScratchFolder();
        string path = folder["robot.msgpack"], cells = new CellBudget(10 * scale, 21 * scale, 10 * scale).ToString();
        var outcome = Shell.Run(
            Checkout.Precompiled("jerboa-pipeline"),
            ["build", Checkout.RobotFile("ding2020"), "--out", path, "--cells", cells, "--threads", $"{threads}"]);
        return (outcome.Seconds, Artifact.Load(path).Checksum);
    }
}
