using System.Diagnostics;

namespace Jerboa.Benchmarks;

/// <summary>What a height map costs as it grows, from its file to its planes, and how true those planes are.</summary>
internal sealed class MapsBenchmark : IBenchmark
{
    /// <summary>Stones along each side of a field. The larger field has ten times the cells.</summary>
    private const int Few = 6, Many = 19;

    /// <summary>For ten times the cells.</summary>
    private const double MostGrowth = 12;

    public string Name => "maps";

    public bool Run()
    {
        Growth();
        Console.WriteLine();
        return Truth();
    }

    private static void Growth()
    {
        HeightMap small = Field(Few), large = Field(Many);
        double cells = (double)large.Heights.Length / small.Heights.Length;
        var tooLarge = large with { Heights = new double[(Limits.Cells / large.Columns + 1) * large.Columns] };
        Table.Header(
            "Format", $"{small.Heights.Length:n0} cells, ms", $"{large.Heights.Length:n0} cells, ms", "MB allocated",
            "Time for 10 times the cells", "Memory", $"Target: {MostGrowth}", "Refusing too many, ms");
        foreach (string format in MapFiles.Formats)
        {
            using ScratchFolder one = new(), other = new(), third = new();
            string[] paths = [MapFiles.Save(one, small, format), MapFiles.Save(other, large, format)];

            // In turns, so that both sizes meet the same load on the machine.
            var rounds = Enumerable.Range(0, 15).Select(_ => Array.ConvertAll(paths, Cost)).ToList();
            double few = rounds.Min(round => round[0].Milliseconds), many = rounds.Min(round => round[1].Milliseconds);
            double time = many / few * 10 / cells, memory = rounds[^1][1].Bytes / rounds[^1][0].Bytes * 10 / cells;
            double refusal = Refusal(MapFiles.Save(third, tooLarge, format));
            Table.Row(
                format, $"{few:f1}", $"{many:f0}", $"{rounds[^1][0].Bytes / 1e6:f1} and {rounds[^1][1].Bytes / 1e6:f0}",
                $"{time:f1}", $"{memory:f1}", Table.Verdict(Math.Max(time, memory) <= MostGrowth), $"{refusal:f0}");
        }
    }

    private static bool Truth()
    {
        List<MapMatch> stones = [];
        double overhang = 0;
        for (int seed = 1000; seed < 1100; seed++)
        {
            var real = Stones.Course(seed).Space!.Ground;
            var found = Mapper.GroundOf(new Mapper().Map(real, seed));
            stones.AddRange(real.Platforms.Select(stone => MapMatch.Of(real, stone, found)));
            overhang = Math.Max(overhang, MapMatch.Overhang(real, found));
        }

        Table.Header(
            "Stones that are one plane", "Area kept: mean, least", "Worst height, mm", "Worst tilt, rad", "Past an edge, mm");
        Table.Row(
            $"{stones.Count(stone => stone.Planes == 1)} of {stones.Count}",
            $"{stones.Average(stone => stone.Kept):p0}, {stones.Min(stone => stone.Kept):p0}",
            $"{1000 * stones.Max(stone => stone.Height):f1}", $"{stones.Max(stone => stone.Tilt):f4}", $"{1000 * overhang:f1}");
        return overhang == 0;
    }

    /// <summary>A square of tilted stones, one to a square metre.</summary>
    private static HeightMap Field(int side)
    {
        var random = new Random(side);
        var stones = Enumerable.Range(0, side * side).Select(i => new Platform(Platform.Rectangle(
            new(i % side, i / side, Draw(0.2)), 0.8, 0.8, Basis.World.AboutZ(Draw(0.2)).AboutY(Draw(0.1)).AboutX(Draw(0.1)))));
        return new Mapper().Map(new(stones), side);

        double Draw(double most) => most * (2 * random.NextDouble() - 1);
    }

    private static (double Milliseconds, double Bytes) Cost(string path)
    {
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread(), start = Stopwatch.GetTimestamp();
        Scenario.Load(path);
        return (Stopwatch.GetElapsedTime(start).TotalMilliseconds, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>[ms]; NaN if the map is read.</summary>
    private static double Refusal(string path)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            Scenario.Load(path);
            return double.NaN;
        }
        catch (InputException)
        {
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }
    }
}
