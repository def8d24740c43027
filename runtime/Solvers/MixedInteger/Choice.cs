namespace Jerboa.Solvers;

/// <summary>Halfspaces on three of a choice's coordinates, given by their indices.</summary>
internal sealed record FaceSet(int U, int V, int W, IReadOnlyList<Halfspace> Faces)
{
    public const int Unscaled = -1;

    /// <summary>
    /// The index of a coordinate s that scales the set about the origin: A y &lt;= s d, which is linear in both.
    /// </summary>
    public int Scale { get; init; } = Unscaled;
}

/// <summary>
/// A union of convex regions, as a binary tree whose root is node 0. The leaves are the alternatives. The region of an inner
/// node holds every leaf below it, so a solver may use it as a relaxation, or ignore it.
/// </summary>
internal abstract class RegionTree
{
    /// <summary>One more than the greatest node.</summary>
    public abstract int Count { get; }

    /// <summary>A typical size of each coordinate, which makes violations comparable.</summary>
    public abstract double[] Units { get; }

    /// <summary>Both are -1 at a leaf.</summary>
    public abstract (int Left, int Right) Children(int node);

    /// <summary>The region is the intersection of these.</summary>
    public abstract FaceSet[] Region(int node);

    /// <summary>The range of each coordinate in a leaf.</summary>
    public abstract Interval[] Bounds(int leaf);

    public IEnumerable<int> Leaves() => Enumerable.Range(0, Count).Where(node => Children(node).Left < 0);

    /// <summary>The length of a face's normal when each coordinate is measured in its unit.</summary>
    public double Norm(FaceSet set, Halfspace face)
    {
        double a = face.A * Units[set.U], b = face.B * Units[set.V], c = face.C * Units[set.W];
        return Math.Sqrt(a * a + b * b + c * c);
    }
}

/// <summary>
/// A tree over a row of alternatives, in which a node stands for a run of neighbours and its children for the halves.
/// </summary>
internal abstract class RunTree(int alternatives) : RegionTree
{
    public sealed override int Count => 2 * alternatives - 1;

    protected int Alternatives => alternatives;

    public sealed override (int Left, int Right) Children(int node) =>
        Run(node) is var (_, length) && length > 1 ? (node + 1, node + 2 * (length / 2)) : (-1, -1);

    /// <summary>The alternatives below a node. Nodes are numbered in preorder.</summary>
    public (int First, int Length) Run(int node)
    {
        int first = 0, length = alternatives;
        while (node > 0)
        {
            int half = length / 2;
            if (node < 2 * half)
            {
                node--;
                length = half;
            }
            else
            {
                node -= 2 * half;
                first += half;
                length -= half;
            }
        }

        return (first, length);
    }
}

/// <summary>A discrete decision: the coordinates must lie in the region of one leaf.</summary>
internal sealed record Choice(Affine[] Coordinates, RegionTree Regions)
{
    /// <summary>By how much, in units, the variables' values break a region; negative inside.</summary>
    public double Excess(int node, double[] values)
    {
        double[] point = Array.ConvertAll(Coordinates, coordinate => coordinate.At(values));
        double worst = double.NegativeInfinity;
        foreach (var set in Regions.Region(node))
        {
            double u = point[set.U], v = point[set.V], w = point[set.W];
            double scale = set.Scale == FaceSet.Unscaled ? 1 : point[set.Scale];
            foreach (var face in set.Faces)
            {
                worst = Math.Max(worst, (face.A * u + face.B * v + face.C * w - scale * face.D) / Regions.Norm(set, face));
            }
        }

        return worst;
    }
}
