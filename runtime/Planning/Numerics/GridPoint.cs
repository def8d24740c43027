namespace Jerboa.Planning.Numerics;

/// <summary>A place s in [0, 1] along a phase where the limits are imposed.</summary>
internal sealed class GridPoint
{
    public const int MaxDegree = 10;

    private GridPoint(double s, double weight)
    {
        (S, Weight) = (s, weight);
        Bernstein[0] = [1];
        for (int degree = 1; degree <= MaxDegree; degree++)
        {
            Bernstein[degree] = new double[degree + 1];
            for (int i = 0; i < degree; i++)
            {
                Bernstein[degree][i] += (1 - s) * Bernstein[degree - 1][i];
                Bernstein[degree][i + 1] += s * Bernstein[degree - 1][i];
            }
        }
    }

    /// <summary>Where every phase is searched for broken limits.</summary>
    public static GridPoint[] Fine { get; } = Grid(72, 0);

    /// <summary>The first nodes of a double stance or a flight.</summary>
    public static GridPoint[] Coarse { get; } = Grid(12, 1);

    /// <summary>The first nodes of a single stance.</summary>
    public static GridPoint[] Sparse { get; } = Grid(6, 1);

    public double S { get; }

    /// <summary>Its share in an integral over the phase; zero for a node that was added later.</summary>
    public double Weight { get; }

    /// <summary>The Bernstein polynomials here, by degree.</summary>
    public double[][] Bernstein { get; } = new double[MaxDegree + 1][];

    /// <summary>Closer together toward the ends, where polynomials swing most and feet meet the ground.</summary>
    private static GridPoint[] Grid(int steps, double totalWeight)
    {
        var nodes = new GridPoint[steps + 1];
        for (int i = 0; i <= steps; i++)
        {
            nodes[i] = new(Place(i), totalWeight * (Place(Math.Min(steps, i + 1)) - Place(Math.Max(0, i - 1))) / 2);
        }

        return nodes;

        double Place(double i) => 0.4 * i / steps + 0.3 * (1 - Math.Cos(Math.PI * i / steps));
    }
}
