using Jerboa.Planning;

namespace Jerboa.Support;

/// <summary>The planned jump that the drivers are tried on.</summary>
internal static class Jumps
{
    public static Plan Forward { get; } = new Planner(Artifact.Load(Checkout.ArtifactFile("ding2020")))
        .Plan(Scenario.Load(Checkout.ScenarioFile("ding2020", "forward"))).Plan!;
}
