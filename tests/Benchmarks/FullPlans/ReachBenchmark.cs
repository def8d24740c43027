using Jerboa.Pipeline;

namespace Jerboa.Benchmarks.FullPlans;

/// <summary>
/// The largest obstacles that one verified jump passes, with the program and without it, and with a running start. They are
/// found by bisection, which is as good as a sweep only where that has no hole.
/// </summary>
internal sealed class ReachBenchmark : IBenchmark
{
    /// <summary>The range of the bisection [cm].</summary>
    private const int Least = 20, Most = 400, RunningResolution = 3;

    public string Name => "reach";

    public bool Run()
    {
        Table.Header("Robot", "Program", "Gap", "Box", "Hurdle", "Drop");
        foreach (string name in Checkout.RobotsWithBodies.Concat(Checkout.Robots))
        {
            var artifact = Artifact.Load(Checkout.ArtifactFile(name));
            Row(name, artifact, withProgram: true);
            Row(name, artifact, withProgram: false);
        }

        Console.WriteLine();
        Table.Header("Robot", "Gap from rest", "With a running start", "Ratio");
        var ding = Artifact.Load(Checkout.ArtifactFile("ding2020"));
        RunningRow(ding, 260, 340);
        RunningRow(new ArtifactBuilder().Build(Courses.Sprinter(ding.Robot)), 120, 200);
        return true;
    }

    private static void Row(string name, Artifact artifact, bool withProgram)
    {
        var limits = Sweep.For(artifact.Robot).Select(
            sweep => Largest(Least, Most, 1, size => Searches.Find(artifact, sweep.At(size), withProgram).Found is not null));
        Table.Row([name, withProgram ? "Yes" : "No", .. limits.Select(limit => $"{limit:0.00} m")]);
    }

    /// <summary>Any number of jumps, and a range [cm] that holds both answers.</summary>
    private static void RunningRow(Artifact artifact, int least, int most)
    {
        double resting = Widest(mayRun: false), running = Widest(mayRun: true);
        Table.Row(artifact.Robot.Name, $"{resting:0.00} m", $"{running:0.00} m", $"{running / resting:0.00}");

        double Widest(bool mayRun) => Largest(
            least, most, RunningResolution, width =>
                Searches.Find(artifact, Courses.GapWithRunway(width), mayRun: mayRun).Found is not null);
    }

    private static double Largest(int least, int most, int resolution, Func<double, bool> passes)
    {
        (int low, int high) = (least, most);
        while (high - low > resolution)
        {
            int middle = (low + high) / 2;
            (low, high) = passes(middle / 100.0) ? (middle, high) : (low, middle);
        }

        return low / 100.0;
    }
}
