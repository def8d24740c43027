using System.Diagnostics;
using Jerboa.Planning;
using Jerboa.Planning.Space;
using Jerboa.Planning.Tasks;
using MathNet.Numerics.Statistics;

namespace Jerboa.Benchmarks.FullPlans;

/// <summary>
/// Plans in space for the Go2, warm and on one core. Each round times everything that a ratio compares, and a ratio is given by
/// its median and its quartiles over the rounds.
/// </summary>
internal sealed class SpaceBenchmark : IBenchmark
{
    private const int Rounds = 15, RouteRounds = 5, Courses = 30;

    /// <summary>The most planar jumps that one in space should take.</summary>
    private const double MostPlanar = 10;

    /// <summary>No test and no tuning uses seeds from here on.</summary>
    private const int FirstSeed = 70_000;

    private static readonly string[] Everyday = ["hop", "back", "gap-20", "gap-40", "box-10", "box-20", "drop-30", "hurdle-15"];

    private readonly Lazy<Artifact> go2 = new(() => Artifact.Load(Checkout.ArtifactFile("go2")));
    private bool isRight = true;

    public string Name => "space";

    public bool Run()
    {
        Jumps("sidestep", "quarter-turn", "diagonal-gap", "kerb", "side-box", "side-slope");
        Console.WriteLine();
        Table.Header("Map", "Jumps", "Route, ms", "Its jumps, ms", "Ratio", "Nodes", "Target", "");
        Route("Cluttered yard, 128 by 128 cells", Yards.Cluttered());
        Route("Round a wall, 128 by 128 cells", Yards.Walled());
        Route("The cluttered yard in ten times the cells", Yards.Cluttered(Math.Sqrt(10) * Yards.Side));
        Route("Four stones", Stones.Course(FirstSeed, count: 4));
        Console.WriteLine();
        Table.Header("No route", "Refusal, ms", "Nodes");
        Refusal("A yard of 5 by 5 m", Yards.Hopeless());
        Refusal("A floor of 100 by 100 m", Yards.Hopeless(100));
        Console.WriteLine();
        Unseen();
        return isRight;
    }

    private static (T Result, double Milliseconds) Timed<T>(Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(start).TotalMilliseconds);
    }

    private static string Spread(IEnumerable<double> values, string format)
    {
        string[] parts = [.. values.FiveNumberSummary().Select(value => value.ToString(format, null))];
        return $"{parts[2]} ({parts[1]} to {parts[3]})";
    }

    private static Scenario Named(string name) => Scenario.Load(Checkout.ScenarioFile("go2", name));

    private (PlanResult Result, double Milliseconds) Plan(Scenario scenario) =>
        Timed(() => new Planner(go2.Value, new() { UseSecondCore = false }).Plan(scenario));

    private (Plan? Plan, double Milliseconds) Verified(Scenario scenario)
    {
        var (result, time) = Plan(scenario);
        isRight &= result.Plan is { Verified: true };
        return (result.Plan, time);
    }

    /// <summary>The whole call for one jump, its route and its check included. The first round only warms up.</summary>
    private void Jumps(params string[] names)
    {
        Scenario[] all = [.. Everyday.Select(Named), .. names.Select(name => Named($"space/{name}"))];
        double[][] rounds =
            [.. Enumerable.Range(0, 1 + Rounds).Select(_ => Array.ConvertAll(all, each => Verified(each).Milliseconds))];
        rounds = rounds[1..];
        double[] planar = Array.ConvertAll(rounds, round => Table.Median(round[..Everyday.Length]));
        Table.Header("Jump", "Time, ms", "In planar jumps", "Target", "");
        Table.Row($"Planar: the median of {Everyday.Length} everyday jumps", Spread(planar, "0.0"), "1", "", "");
        foreach (var (index, name) in names.Index())
        {
            double[] times = Array.ConvertAll(rounds, round => round[Everyday.Length + index]);
            double[] ratios = [.. times.Zip(planar, (own, other) => own / other)];
            Table.Row(
                $"`{name}`", Spread(times, "0"), Spread(ratios, "0.0"), $"at most {MostPlanar}",
                Table.Verdict(Table.Median(ratios) <= MostPlanar));
        }
    }

    /// <summary>The search alone on a scanned map, against the rest of the call.</summary>
    private void Route(string name, Scenario course)
    {
        var scenario = new Mapper().Scan(course, FirstSeed);
        var runs = Enumerable.Range(0, RouteRounds).Select(_ => (Route: Timed(() => Search(scenario)), Whole: Verified(scenario)))
            .ToList();
        double[] routes = [.. runs.Select(run => run.Route.Milliseconds)];
        double[] jumps = [.. runs.Select(run => run.Whole.Milliseconds - run.Route.Milliseconds)];
        double[] ratios = [.. routes.Zip(jumps, (route, rest) => route / rest)];
        Table.Row(
            name, $"{runs[0].Whole.Plan?.Jumps}", Spread(routes, "0"), Spread(jumps, "0"), Spread(ratios, "0.00"),
            $"{runs[0].Route.Result}", "at most 1", Table.Verdict(Table.Median(ratios) <= 1));
    }

    /// <summary>Returns the count of its nodes.</summary>
    private long Search(Scenario scenario)
    {
        var (context, space) = (new JumpContext(go2.Value.Robot, scenario.Terrain, Reserve.Default), scenario.Space!);
        var start = SpatialSite.At(context, space.Ground, space.Start)!;
        var search = new SpatialRouteSearch(context, OfflineData.Of(go2.Value), space, start, new(TimeSpan.MaxValue, default));
        isRight &= search.Find(null) is not null;
        return search.Nodes;
    }

    private void Refusal(string name, Scenario scenario)
    {
        var runs = Enumerable.Range(0, RouteRounds).Select(_ => Plan(scenario)).ToList();
        isRight &= runs.TrueForAll(run => run.Result.Status == PlanStatus.NoPlan);
        Table.Row(name, Spread(runs.Select(run => run.Milliseconds), "0"), $"{runs[0].Result.Nodes}");
    }

    /// <summary>Here the spread is over the courses. One with no plan is counted, and is no wrong result.</summary>
    private void Unseen()
    {
        Table.Header($"{Courses} unseen courses of stones", "Verified", "Jumps", "From the program", "Time, ms a jump");
        foreach (bool isScanned in (bool[])[false, true])
        {
            var runs = (from seed in Enumerable.Range(FirstSeed, Courses)
                        let run = Plan(isScanned ? new Mapper().Scan(Stones.Course(seed), seed) : Stones.Course(seed))
                        where run.Result.Plan is { Verified: true }
                        select (run.Result.Plan!.Jumps, run.Result.JumpsFromProgram, run.Milliseconds)).ToList();
            Table.Row(
                isScanned ? "As maps" : "As platforms", $"{runs.Count}", $"{runs.Sum(run => run.Jumps)}",
                $"{runs.Sum(run => run.JumpsFromProgram)}", Spread(runs.Select(run => run.Milliseconds / run.Jumps), "0"));
        }
    }
}
