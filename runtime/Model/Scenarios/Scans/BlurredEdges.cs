namespace Jerboa;

/// <summary>
/// A mapper's filter makes a short ramp of a step. The real edge is where that ramp is half up, so the ramp is no foothold, and
/// its upper half is solid to the top of the step. Its two tails are footholds, whether the edge was blurred or is really round.
/// </summary>
/// <param name="points">A scan, from left to right [m].</param>
/// <param name="limit">What noise may add to a height [m].</param>
internal sealed class BlurredEdges(Vector2d[] points, double limit)
{
    /// <summary>How far [cells] an edge may be blurred to each side: three standard deviations of two cells.</summary>
    public const int Widest = 6;

    /// <summary>A slope shows that it is straight over so many points. Blurs up to the widest bend away sooner.</summary>
    private const int FewestOnRamp = 8;

    /// <summary>
    /// A tail is within this share of the step from its end, and so 1.6 standard deviations of the blur from the edge.
    /// </summary>
    private const double TailShare = 0.05;

    /// <summary>And within this [m], which is the error of height that a map with 5 mm of noise has anyway, at 3 sigma.</summary>
    private const double DeepestTail = 0.015;

    /// <summary>
    /// The pieces of unbroken ground, with each point of a blurred edge in a neighbour or as a piece of its own.
    /// </summary>
    public List<ScanPiece> Sharpened(List<ScanPiece> pieces)
    {
        List<ScanPiece> sharp = [];
        for (int first = 0, past; first < pieces.Count; first = past + 1)
        {
            past = pieces.FindIndex(first, IsPlain) is >= 0 and var plain ? plain : pieces.Count;
            if (first > 0 && past > first && past < pieces.Count && Edge(sharp[^1], pieces[past]) is { } edge)
            {
                sharp.RemoveAt(sharp.Count - 1);
                sharp.AddRange(edge);
            }
            else
            {
                sharp.AddRange(pieces[first..Math.Min(past + 1, pieces.Count)]);
            }
        }

        return sharp;
    }

    private static bool IsPlain(ScanPiece piece) => piece.Count >= FewestOnRamp || (piece.Count > 1 && piece.Slope == 0);

    /// <summary>
    /// Two pieces and the points between; null unless those are few, and lead from one's height to the other's.
    /// </summary>
    private ScanPiece[]? Edge(ScanPiece left, ScanPiece right)
    {
        double from = left.PointAt(points[left.Last].X).Z, to = right.PointAt(points[right.First].X).Z;
        double low = Math.Min(from, to), high = Math.Max(from, to);
        var between = points[(left.Last + 1)..right.First];
        if (between.Length > 2 * Widest || Array.Exists(between, point => point.Z < low - limit || point.Z > high + limit))
        {
            return null;
        }

        double depth = Math.Min(TailShare * (high - low), DeepestTail);
        int last = left.Last + Tail(left, between, depth);
        int first = right.First - Tail(right, [.. points[(last + 1)..right.First].AsEnumerable().Reverse()], depth);
        var ramp = Enumerable.Range(last + 1, first - last - 1).Select(i => new ScanPiece(i, i, Raised(points[i]), 0));
        return [left with { Last = last }, .. ramp, right with { First = first }];

        Vector2d Raised(Vector2d point) => 2 * point.Z >= low + high ? point with { Z = Math.Max(point.Z, high) } : point;
    }

    /// <summary>
    /// How many of the points that lead away from a piece are within a depth [m] of it. One alone shows no curve.
    /// </summary>
    private static int Tail(ScanPiece piece, Vector2d[] away, double depth) =>
        away.TakeWhile(point => piece.Miss(point) <= depth).Count() is > 1 and var count ? count : 0;
}
