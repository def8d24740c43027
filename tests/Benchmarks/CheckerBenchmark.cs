using System.Diagnostics;
using Jerboa.Checking;

namespace Jerboa.Benchmarks;

/// <summary>The checker's cost for each jump, as the course, the terrain and the distance from the origin grow.</summary>
internal sealed class CheckerBenchmark : IBenchmark
{
    public string Name => "checker";

    public bool Run()
    {
        var one = Hop.Paper.Plan();
        var far = Enumerable.Range(0, 40_000).Select(i => new Segment(new(5 + i, 0), new(5.5 + i, 0)));
        (string Name, Plan Plan)[] cases =
        [
            ("1 jump", one),
            ("40 jumps", (Hop.Paper with { Count = 40 }).Plan()),
            ("1 jump, 40,000 more segments",
                one with { Scenario = one.Scenario with { Terrain = new([.. one.Scenario.Terrain.Segments, .. far]) } }),
            ("1 jump, 1,000 km from the origin", (Hop.Paper with { Origin = new(1e6, 0) }).Plan()),
            ("1 jump of the Go2, with its body", BodyHop.Go2.Plan()),
        ];
        Table.Header("Plan", "Verdict, ms a jump", "Verdict, kB", "All margins, ms a jump");
        foreach (var (name, plan) in cases)
        {
            double verdict = Milliseconds(() => Checker.Passes(plan)), margins = Milliseconds(() => Checker.Check(plan));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Checker.Passes(plan);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Table.Row(name, $"{verdict / plan.Jumps:f3}", $"{bytes / 1e3:f0}", $"{margins / plan.Jumps:f2}");
        }

        return cases.All(entry => Checker.Passes(entry.Plan));
    }

    private static double Milliseconds(Action work) => Table.Median(Enumerable.Range(0, 21).Select(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }));
}
