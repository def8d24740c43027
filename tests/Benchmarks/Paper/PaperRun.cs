namespace Jerboa.Benchmarks.Paper;

/// <summary>What bin/jerboa reports, in a fresh process, for the paper's formulation with the paper's 41 cells.</summary>
/// <param name="Seconds">Its solve_seconds, or its time limit when it ran into that.</param>
/// <param name="Status">As in its JSON.</param>
/// <param name="Objective">Of the best plan, if any.</param>
/// <param name="Bound">The proved lower bound.</param>
/// <param name="Nodes">Of the search.</param>
/// <param name="Megabytes">The peak memory of the process.</param>
internal sealed record PaperRun(double Seconds, string Status, double? Objective, double? Bound, long Nodes, double Megabytes)
{
    private const double TimeLimit = 120;

    private static readonly Lazy<PaperRun> Forward = new(() => Of(Checkout.ScenarioFile("ding2020", "forward"), "scip"));

    /// <summary>SCIP on forward. It takes many seconds, so one run serves every benchmark.</summary>
    public static PaperRun ScipOnForward => Forward.Value;

    public bool TimedOut => Status == "time_limit";

    public static PaperRun Of(string scenario, string solver)
    {
        using var folder = new ScratchFolder();
        var outcome = Shell.Run(
            Checkout.Precompiled("jerboa"),
            "plan", Checkout.ArtifactFile("ding2020-paper"), scenario, "--out", folder["plan.json"],
            "--formulation", "paper", "--solver", solver, "--time-limit", $"{TimeLimit}", "--json");
        var json = outcome.Output.Length > 0 ? outcome.Json : throw new InvalidOperationException(outcome.Error);
        return new(
            Math.Min(Number("solve_seconds")!.Value, TimeLimit), json.GetProperty("status").GetString()!, Number("objective"),
            Number("bound"), (long)Number("nodes")!, Number("peak_memory_bytes")!.Value / Limits.Megabyte);

        double? Number(string key) =>
            json.GetProperty(key) is { ValueKind: System.Text.Json.JsonValueKind.Number } value ? value.GetDouble() : null;
    }
}
