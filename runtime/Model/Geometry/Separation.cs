namespace Jerboa;

/// <summary>How a line piece stands to the solid column under a terrain segment.</summary>
/// <param name="Distance">Signed distance [m]; when negative, the shortest move that frees the piece.</param>
/// <param name="Direction">The unit direction of that move.</param>
/// <param name="Along">The point of the piece that decides, from 0 at its start to 1 at its end.</param>
internal readonly record struct Separation(double Distance, Vector2d Direction, double Along)
{
    /// <summary>A vector from a corner, and a piece, that are shorter than these [m] have no direction.</summary>
    private const double AtCorner = 1e-12, PointLike = 1e-9;

    /// <summary>
    /// The largest, over unit n with n.z &gt;= 0, of min(n . a, n . b) - max(n . from, n . to). The best n is a normal of
    /// one of the shapes, or runs from a corner to an end of the piece.
    /// </summary>
    /// <param name="a">The start of the piece.</param>
    /// <param name="b">Its end.</param>
    /// <param name="column">The top of the column.</param>
    /// <param name="shallow">
    /// A move by h along x that frees the piece counts as h + h^2 / shallow [m], and the direction is as much longer as that
    /// grows faster. The path of a jump cannot leave a wall by its sides: the piece before or after would have to enter it.
    /// </param>
    public static Separation Of(Vector2d a, Vector2d b, in Segment column, double shallow = double.PositiveInfinity)
    {
        Vector2d from = column.From, to = column.To;
        var best = Toward(column.Normal);
        if (from.X + best.Distance < Math.Min(a.X, b.X) && Math.Max(a.X, b.X) < to.X - best.Distance && best.Distance >= 0)
        {
            return best;
        }

        foreach (var candidate in (ReadOnlySpan<Vector2d>)[new(1, 0), new(-1, 0), a - from, a - to, b - from, b - to])
        {
            if (candidate.Z >= 0 && candidate.Length > AtCorner && Toward(candidate / candidate.Length) is var other
                && other.Distance > best.Distance)
            {
                best = other;
            }
        }

        var piece = b - a;
        if (piece.Length > PointLike)
        {
            var normal = (piece.X < 0 ? -1 : 1) / piece.Length * new Vector2d(-piece.Z, piece.X);
            var corner = normal.Dot(from - to) > 0 ? from : to;
            if (normal.Dot(a - corner) > best.Distance)
            {
                best = new(normal.Dot(a - corner), normal, (corner - a).Dot(piece) / piece.Dot(piece));
            }
        }

        return best;

        Separation Toward(Vector2d n)
        {
            double atStart = n.Dot(a - from), atEnd = n.Dot(b - from);
            double distance = Math.Min(atStart, atEnd) - Math.Max(0, n.Dot(to - from));
            double depth = n.Z == 0 && distance < 0 ? -distance / shallow : 0;
            return new((1 + depth) * distance, (1 + 2 * depth) * n, atStart <= atEnd ? 0 : 1);
        }
    }

    /// <summary>A quick lower bound on the distance [m].</summary>
    public static double AtLeast(Vector2d a, Vector2d b, in Segment column) => Extent.Around(a, b, 0).GapTo(Extent.Under(column));
}
