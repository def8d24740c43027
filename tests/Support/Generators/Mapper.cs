using MathNet.Numerics.Distributions;

namespace Jerboa.Support;

/// <summary>An elevation mapper. A cell is the mean of four returns, and unknown unless three of them meet ground.</summary>
internal sealed record Mapper
{
    /// <summary>[m]</summary>
    public double Cell { get; init; } = 0.04;

    /// <summary>The standard deviation of a height [m].</summary>
    public double Noise { get; init; } = 0.005;

    /// <summary>The share of cells that are lost.</summary>
    public double Missing { get; init; } = 0.02;

    /// <summary>A scenario in space with the ground that its map gives.</summary>
    public Scenario Scan(Scenario scenario, int seed) => scenario with
    {
        Space = scenario.Space! with { Ground = GroundOf(Map(scenario.Space.Ground, seed)) },
    };

    /// <summary>At a seeded offset, so that edges fall anywhere in a cell.</summary>
    public HeightMap Map(Landscape ground, int seed)
    {
        var random = new Random(seed);
        double left = ground.AlongX.Min - Cell * (1 + random.NextDouble());
        double near = ground.AlongY.Min - Cell * (1 + random.NextDouble());
        int columns = (int)((ground.AlongX.Max - left) / Cell) + 3, rows = (int)((ground.AlongY.Max - near) / Cell) + 3;
        double[] heights = new double[rows * columns];
        for (int i = 0; i < heights.Length; i++)
        {
            double height = Mean(left + i % columns * Cell, near + i / columns * Cell) + Noise * Normal.Sample(random, 0, 1);
            heights[i] = random.NextDouble() < Missing ? double.NaN : height;
        }

        return new(heights, columns, (left, near), (Cell, Cell));

        double Mean(double x, double y)
        {
            double[] offsets = [-Cell / 4, Cell / 4];
            double[] found =
                [.. offsets.SelectMany(_ => offsets, (dx, dy) => ground.HeightAt(x + dx, y + dy)).Where(double.IsFinite)];
            return found.Length >= 3 ? found.Average() : double.NaN;
        }
    }

    /// <exception cref="InputException">The map has no usable plane.</exception>
    public static Landscape GroundOf(HeightMap map) =>
        map.ToLandscape(cause => new InputException($"The map {FormattableString.Invariant(cause)}"));
}
