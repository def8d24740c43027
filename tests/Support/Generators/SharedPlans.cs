using System.Collections.Concurrent;
using Jerboa.Planning;

namespace Jerboa.Support;

/// <summary>Plans of the scenarios in data/, named "robot/scenario".</summary>
internal static class SharedPlans
{
    private static readonly ConcurrentDictionary<(string, Formulation), Plan> Made = new();

    /// <summary>Every scenario of a robot but the impossible ones and those at the limit of reach.</summary>
    public static IEnumerable<string> Ordinary =>
        from scenario in Checkout.FeasibleScenarios()
        where !scenario.Name.StartsWith("reach-", StringComparison.Ordinal)
        select $"{scenario.Robot}/{scenario.Name}";

    /// <summary>Those that must also land with joint feedback alone.</summary>
    public static IEnumerable<string> Blind => ["ding2020/forward", "ding2020/backward", "ding2020/gap"];

    /// <summary>A flip, a run, a height, a ceiling and ice, for a robot with an IMU and no pose.</summary>
    public static IEnumerable<string> Moves => ["go2/backflip", "go2/bound", "go2/high", "go2/low-gap", "go2/slippery"];

    public static Plan Of(string name, Formulation formulation = Formulation.Full) => Made.GetOrAdd((name, formulation), _ =>
    {
        string[] parts = name.Split('/', 2);
        var planner = new Planner(Artifact.Load(Checkout.ArtifactFile(parts[0])), new() { Formulation = formulation });
        var result = planner.Plan(Scenario.Load(Checkout.ScenarioFile(parts[0], parts[1])));
        return result.Plan ?? throw new InvalidOperationException($"{name} has no plan: {result.Reason}");
    });
}
