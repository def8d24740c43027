namespace Jerboa.Benchmarks.Paper;

/// <summary>Runs of the paper's formulation with the paper's 41 cells.</summary>
internal static class PaperRun
{
    public static PlanRun Of(string scenario, string solver) =>
        PlanRun.Of("ding2020-paper", scenario, "--formulation", "paper", "--solver", solver);
}
