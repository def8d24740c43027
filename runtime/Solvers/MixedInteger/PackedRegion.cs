using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// A y[U] + B y[V] + C y[W] &lt;= D, on the coordinates of a <see cref="LeastDistanceForm"/>. With a scale, D y[Scale].
/// </summary>
internal readonly record struct Inequality(
    int U, int V, int W, double A, double B, double C, double D, int Scale = FaceSet.Unscaled)
{
    public double Excess(double[] y) => A * y[U] + B * y[V] + C * y[W] - (Scale == FaceSet.Unscaled ? D : D * y[Scale]);
}

/// <summary>
/// A node of a <see cref="RegionTree"/> with its faces normalised and laid out four to a vector. Its children are packed when
/// they are first visited, since a search sees few of them.
/// </summary>
internal sealed unsafe class PackedRegion
{
    private const int Group = 4 * Lanes.Width;

    private readonly RegionTree tree;
    private readonly PackedRegion?[] packed;
    private readonly int left, right;

    /// <summary>Groups of four A, four B, four C and four D.</summary>
    private readonly double[] faces;
    private readonly Block[] blocks;

    public PackedRegion(RegionTree tree)
        : this(tree, new PackedRegion?[tree.Count], 0)
    {
    }

    private PackedRegion(RegionTree tree, PackedRegion?[] packed, int node)
    {
        (this.tree, this.packed, Node) = (tree, packed, node);
        packed[node] = this;
        (left, right) = tree.Children(node);
        var region = tree.Region(node);
        faces = new double[4 * region.Sum(set => Lanes.Padded(set.Faces.Count))];
        blocks = new Block[region.Length];
        int start = 0;
        for (int b = 0; b < region.Length; b++)
        {
            var set = region[b];
            int count = set.Faces.Count;
            for (int i = 0; i < Lanes.Padded(count); i++)
            {
                var face = set.Faces[Math.Min(i, count - 1)];
                double scale = 1 / tree.Norm(set, face);
                int at = start + i / Lanes.Width * Group + i % Lanes.Width;
                (faces[at], faces[at + 4], faces[at + 8], faces[at + 12]) =
                    (scale * face.A, scale * face.B, scale * face.C, scale * face.D);
            }

            blocks[b] = new(set.U, set.V, set.W, set.Scale, start + 4 * Lanes.Padded(count));
            start = blocks[b].End;
        }
    }

    public int Node { get; }

    public bool IsLeaf => left < 0;

    public PackedRegion Left => this[left];

    public PackedRegion Right => this[right];

    /// <summary>Another node of the same tree.</summary>
    public PackedRegion this[int node] => packed[node] ?? new(tree, packed, node);

    /// <summary>By how much the point of a choice breaks the worst face; zero inside.</summary>
    public double Excess(double* point)
    {
        var worst = Vector256<double>.Zero;
        fixed (double* first = faces)
        {
            double* group = first;
            foreach (ref readonly var block in blocks.AsSpan())
            {
                var u = Vector256.Create(point[block.U]);
                var v = Vector256.Create(point[block.V]);
                var w = Vector256.Create(point[block.W]);
                var s = Vector256.Create(block.Scale == FaceSet.Unscaled ? 1 : point[block.Scale]);
                for (double* end = first + block.End; group < end; group += Group)
                {
                    worst = Vector256.MaxNative(worst, Excesses(group, u, v, w, s));
                }
            }
        }

        var pair = Vector128.MaxNative(worst.GetLower(), worst.GetUpper());
        return double.MaxNative(pair[0], pair[1]);
    }

    /// <summary>
    /// The face whose violation is a given <see cref="Excess"/>, for the choice whose coordinates start at an offset.
    /// </summary>
    public Inequality Face(double[] y, int offset, double excess)
    {
        fixed (double* first = faces)
        {
            double* group = first;
            foreach (var block in blocks)
            {
                int u = offset + block.U, v = offset + block.V, w = offset + block.W;
                int scale = block.Scale == FaceSet.Unscaled ? FaceSet.Unscaled : offset + block.Scale;
                var s = Vector256.Create(scale == FaceSet.Unscaled ? 1 : y[scale]);
                for (; group < first + block.End; group += Group)
                {
                    var excesses = Excesses(group, Vector256.Create(y[u]), Vector256.Create(y[v]), Vector256.Create(y[w]), s);
                    if (Vector256.IndexOf(excesses, excess) is >= 0 and var lane)
                    {
                        return new(u, v, w, group[lane], group[lane + 4], group[lane + 8], group[lane + 12], scale);
                    }
                }
            }
        }

        throw new ArgumentOutOfRangeException(nameof(excess));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Excesses(
        double* group, Vector256<double> u, Vector256<double> v, Vector256<double> w, Vector256<double> s) =>
        Vector256.Load(group) * u + Vector256.Load(group + 4) * v
            + (Vector256.Load(group + 8) * w - Vector256.Load(group + 12) * s);

    private readonly record struct Block(int U, int V, int W, int Scale, int End);
}
