using System.Diagnostics;
using Jerboa.Checking;
using Jerboa.Pipeline;
using Jerboa.Planning;

namespace Jerboa.Benchmarks.FullPlans;

/// <summary>
/// 200 random courses over the three robots and variants of them. Each plan is saved, loaded and checked. If JUDGE names a
/// program, it is run on each too, as JUDGE ROBOT SCENARIO TRAJECTORY.csv, and must exit 0.
/// </summary>
internal sealed class CoursesBenchmark : IBenchmark
{
    private const int Count = 200;
    private const int VariantsEach = 5;

    public string Name => "courses";

    public bool Run()
    {
        string? judge = Environment.GetEnvironmentVariable("JUDGE");
        var artifacts = Checkout.Robots.Select(name => Robot.Load(Checkout.RobotFile(name)))
            .SelectMany((robot, i) => Enumerable.Range(100 * i, VariantsEach)
                .Select(seed => Courses.Variant(robot, new(seed)))
                .Prepend(robot))
            .Select(robot => new ArtifactBuilder().Build(robot))
            .ToList();
        var runs = Enumerable.Range(0, Count).Select(seed =>
        {
            var artifact = artifacts[seed % artifacts.Count];
            var clock = Stopwatch.StartNew();
            var result = new Planner(artifact).Plan(Courses.Random(artifact.Robot, new(seed)));
            return (Seed: seed, result.Plan, result.Reason, clock.Elapsed.TotalMilliseconds);
        }).ToList();
        var plans = runs.Where(run => run.Plan is not null).ToList();
        var refused = plans.AsParallel().Where(run => !Holds(run.Plan!, judge)).Select(run => run.Seed).ToList();

        var masses = artifacts.ConvertAll(artifact => artifact.Robot.Mass);
        string refusal = judge is null ? "Refused" : "Refused, with the judge";
        Table.Header("Courses", "Robots", "Planned", "Spend reserve", refusal, "Jumps", "Median", "Slowest", "98%");
        Table.Row(
            $"{Count}",
            $"{artifacts.Count}, {masses.Min():0.0} to {masses.Max():0.0} kg",
            $"{plans.Count}",
            $"{plans.Count(run => run.Plan!.Notes.Count > 0)}",
            $"{refused.Count}",
            $"{plans.Sum(run => run.Plan!.Jumps)}",
            $"{Table.Median(runs.Select(run => run.TotalMilliseconds)):0.0} ms",
            $"{runs.Max(run => run.TotalMilliseconds):0} ms",
            Table.Verdict(plans.Count >= 0.98 * Count));
        runs.FindAll(run => run.Plan is null).ForEach(run => Console.WriteLine($"Seed {run.Seed}: {run.Reason}"));
        refused.ForEach(seed => Console.WriteLine($"Seed {seed}: refused"));
        return refused.Count == 0 && plans.Count >= 0.98 * Count;
    }

    private static bool Holds(Plan plan, string? judge)
    {
        using var folder = new ScratchFolder();
        plan.Save(folder["plan.json"]);
        plan = Plan.Load(folder["plan.json"]);
        if (!Checker.Check(plan).Passed)
        {
            return false;
        }

        if (judge is null)
        {
            return true;
        }

        TrajectoryCsv.Save(folder["trajectory.csv"], TrajectoryCsv.Samples(plan.Trajectory, 4000));
        string robot = UserFiles.Save(folder["robot.yaml"], plan.Robot);
        string scenario = UserFiles.Save(folder["scenario.yaml"], plan.Scenario);
        return Shell.Run(judge, robot, scenario, folder["trajectory.csv"]).Exit == 0;
    }
}
