namespace Jerboa.Support;

/// <summary>Paths in the checkout, for tests and benchmarks.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>Those with massless legs.</summary>
    public static string[] Robots { get; } = ["ding2020", "a1-massless", "solo12-massless"];

    public static string[] RobotsWithBodies { get; } = ["go2", "a1", "solo12"];

    public static string RobotFile(string robot) => Path.Combine(Root, "data", "robots", $"{robot}.yaml");

    public static string ArtifactFile(string name) => Path.Combine(Root, "data", "artifacts", $"{name}.msgpack");

    public static string ScenarioFolder(string robot) => Path.Combine(Root, "data", "scenarios", robot);

    public static string ScenarioFile(string robot, string name) => Path.Combine(ScenarioFolder(robot), $"{name}.yaml");

    /// <summary>Each robot with each of its scenarios that has a plan.</summary>
    public static IEnumerable<(string Robot, string Name)> FeasibleScenarios() =>
        from robot in Robots
        from file in Directory.GetFiles(ScenarioFolder(robot), "*.yaml").Order(StringComparer.Ordinal)
        let name = Path.GetFileNameWithoutExtension(file)
        where !name.StartsWith("impossible-", StringComparison.Ordinal)
        select (robot, name);

    /// <summary>A precompiled program from make: what a user runs, and what benchmarks time.</summary>
    public static string Precompiled(string program) => Path.Combine(Root, "bin", program);

    /// <summary>A program as built with this assembly: what tests run.</summary>
    public static string Built(string program) => Path.Combine(AppContext.BaseDirectory, program);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("Run this from a build inside the checkout.");
        }

        return folder.FullName;
    }
}
