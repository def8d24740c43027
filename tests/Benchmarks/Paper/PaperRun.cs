namespace Jerboa.Benchmarks.Paper;

/// <summary>Runs of the paper's formulation with the paper's 41 cells.</summary>
internal static class PaperRun
{
    private static readonly Lazy<PlanRun> Forward = new(() => Of(Checkout.ScenarioFile("ding2020", "forward"), "scip"));

    /// <summary>SCIP on forward. It takes many seconds, so one run serves every benchmark.</summary>
    public static PlanRun ScipOnForward => Forward.Value;

    public static PlanRun Of(string scenario, string solver) =>
        PlanRun.Of("ding2020-paper", scenario, "--formulation", "paper", "--solver", solver);
}
