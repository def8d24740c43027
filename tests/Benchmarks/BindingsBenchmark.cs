using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using Jerboa.Planning;

namespace Jerboa.Benchmarks;

/// <summary>
/// What the Python package costs over C#, how its threads scale, what a step takes, and whether memory is level.
/// </summary>
internal sealed class BindingsBenchmark : IBenchmark
{
    private const double MostOverhead = 1.2, LeastScaling = 1.7, LongestStep = 0.2 * 2e-3;

    /// <summary>The most that the last half of the plans may add to the peak of the first.</summary>
    private const double Level = 1.05;

    private static readonly string[] Scenarios = ["hop", "gap-40", "box-40", "space/sidestep"];

    public string Name => "bindings";

    public bool Run()
    {
        if (!OperatingSystem.IsLinux())
        {
            Console.WriteLine("The library is for Linux.");
            return true;
        }

        string artifact = Checkout.ArtifactFile("go2");
        using var python = Process.Start(
            new ProcessStartInfo("/usr/bin/python3", ["-B", Path.Combine("tests", "Benchmarks", "bindings.py"), artifact])
            {
                WorkingDirectory = Checkout.Root,
                Environment = { ["PYTHONPATH"] = Path.Combine("build", "python") },
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        Plans(python, new(Artifact.Load(artifact), new() { UseSecondCore = false }));
        Steps(python);
        double[] resident = Ask(python, "memory", "hop");
        Console.WriteLine();
        Table.Header("Resident MB after each thousand plans", "Level");
        Table.Row(
            string.Join(", ", resident.Select(bytes => $"{bytes / 1e6:f0}")),
            Table.Verdict(resident[5..].Max() <= Level * resident[..5].Max()));
        python.StandardInput.Close();
        python.WaitForExit();
        return python.ExitCode == 0;
    }

    [SupportedOSPlatform("linux")]
    private static void Plans(Process python, Planner planner)
    {
        Table.Header(
            "Scenario", "C#, ms", "Python over C#: median (quartiles)", $"Target: {MostOverhead}",
            "Two threads over one: median (range)", $"Target: {LeastScaling}");
        foreach (string name in Scenarios)
        {
            // In turns and on one core, so that both meet the same load on the machine.
            using var self = Process.GetCurrentProcess();
            nint cores = self.ProcessorAffinity;
            self.ProcessorAffinity = python.ProcessorAffinity = cores & -cores;
            var rounds = Enumerable.Range(0, 41).Select(_ => (Own: Seconds(name), Theirs: Ask(python, "plan", name)[0])).ToList();
            self.ProcessorAffinity = python.ProcessorAffinity = cores;
            double[] ratios = [.. rounds.Select(round => round.Theirs / round.Own).Order()];
            var batches = Enumerable.Range(0, 5).Select(_ => Ask(python, "threads", name));
            double[] scalings = [.. batches.Select(seconds => seconds[0] / seconds[1]).Order()];
            Table.Row(
                name, $"{1000 * rounds.Select(round => round.Own).Order().ElementAt(20):f1}",
                $"{ratios[20]:f2} ({ratios[10]:f2} to {ratios[30]:f2})", Table.Verdict(ratios[20] <= MostOverhead),
                $"{scalings[2]:f2} ({scalings[0]:f2} to {scalings[^1]:f2})", Table.Verdict(scalings[2] >= LeastScaling));
        }

        double Seconds(string name)
        {
            long began = Stopwatch.GetTimestamp();
            planner.Plan(Scenario.Load(Checkout.ScenarioFile("go2", name)));
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        }
    }

    private static void Steps(Process python)
    {
        Console.WriteLine();
        Table.Header(
            "A step from Python", "Median, p99, worst, µs", $"p99 under {1e6 * LongestStep:f0}", "While another thread plans");
        foreach (string name in (string[])["gap-40", "space/sidestep"])
        {
            double[] alone = Ask(python, "steps", name), disturbed = Ask(python, "disturbed", name);
            Table.Row(name, Microseconds(alone), Table.Verdict(alone[1] < LongestStep), Microseconds(disturbed));
        }

        static string Microseconds(double[] times) => string.Join(", ", times.Select(time => $"{1e6 * time:f0}"));
    }

    private static double[] Ask(Process python, string job, string scenario)
    {
        python.StandardInput.WriteLine($"{job} {Checkout.ScenarioFile("go2", scenario)}");
        string answer = python.StandardOutput.ReadLine() ?? throw new InvalidOperationException("Python has ended.");
        return Array.ConvertAll(answer.Split(), number => double.Parse(number, CultureInfo.InvariantCulture));
    }
}
