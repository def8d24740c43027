using Jerboa.Planning;

namespace Jerboa.Benchmarks.FullPlans;

/// <summary>
/// The largest gap, platform and drop that one verified jump passes, by bisection, on the layouts of the reach scenarios.
/// </summary>
internal sealed class ReachBenchmark : IBenchmark
{
    public string Name => "reach";

    public bool Run()
    {
        Table.Header("Robot", "Gap", "Platform", "Drop");
        foreach (string robot in Checkout.Robots)
        {
            var planner = new Planner(Artifact.Load(Checkout.ArtifactFile(robot)));
            Table.Row(
                robot, Reach(planner, Courses.Gap), Reach(planner, Courses.Step), Reach(planner, depth => Courses.Step(-depth)));
        }

        return true;
    }

    private static string Reach(Planner planner, Func<double, Scenario> scenario) =>
        $"{Largest(size => planner.Plan(scenario(size)).Plan is not null):0.00} m "
        + $"({Largest(size => planner.Plan(scenario(size)).Plan is { Notes: [] }):0.00} m within the reserve)";

    private static double Largest(Func<double, bool> passes)
    {
        (int low, int high) = (20, 400);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = passes(middle / 100.0) ? (middle, high) : (low, middle);
        }

        return low / 100.0;
    }
}
