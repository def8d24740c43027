namespace Jerboa.Reports;

/// <summary>A flat, convex polygon to paint. It is seen only from the side that its normal points to.</summary>
/// <param name="Corners">[m, world]</param>
/// <param name="Normal">Of unit length.</param>
/// <param name="Paint">A colour, as #rrggbb or #rrggbbaa.</param>
internal sealed record Face(Xyz[] Corners, Xyz Normal, string Paint)
{
    /// <summary>A point this near [m] lies in a plane: ten times what a platform's file may be out of flat.</summary>
    public const double Flat = 1e-5;

    /// <summary>Whether it only lies on another face, and so hides nothing.</summary>
    public bool IsMark { get; init; }

    public bool IsOpaque => Paint.Length == "#rrggbb".Length;

    /// <summary>The part of a convex polygon that is behind a plane through a point; none if that part has no area.</summary>
    public static Xyz[] Behind(Xyz[] corners, Xyz point, Xyz normal)
    {
        double[] over = Array.ConvertAll(corners, corner => (corner - point).Dot(normal));
        if (!Array.Exists(over, height => height < -Flat))
        {
            return [];
        }

        List<Xyz> kept = [];
        for (int i = 0; i < corners.Length; i++)
        {
            int next = (i + 1) % corners.Length;
            if (over[i] <= Flat)
            {
                kept.Add(corners[i]);
            }

            if (Math.Min(over[i], over[next]) < -Flat && Math.Max(over[i], over[next]) > Flat)
            {
                kept.Add(corners[i] + over[i] / (over[i] - over[next]) * (corners[next] - corners[i]));
            }
        }

        return [.. kept];
    }

    /// <summary>The part of a convex polygon that is straight over or under a counter-clockwise one.</summary>
    public static Xyz[] Within(Xyz[] corners, Xyz[] outline) =>
        Edges(outline).Aggregate(corners, (kept, edge) => Behind(kept, edge.From, Outward(edge.From, edge.To)));

    public static IEnumerable<(Xyz From, Xyz To)> Edges(Xyz[] corners) => corners.Zip([.. corners[1..], corners[0]]);

    /// <summary>The level unit vector to the right of an edge.</summary>
    public static Xyz Outward(Xyz from, Xyz to) => new Xyz(to.Y - from.Y, from.X - to.X, 0).Unit();

    /// <summary>How far a point is in front of its plane [m].</summary>
    public double Over(Xyz point) => (point - Corners[0]).Dot(Normal);

    /// <summary>
    /// Whether it is nearer to an eye than a convex solid round some points, wherever the two overlap in the view: if all the
    /// points are behind it, or if it covers one.
    /// </summary>
    public bool Hides(Xyz[] points, Xyz eye) => !IsMark && Over(eye) > 0
        && (Array.TrueForAll(points, point => Over(point) < 0) || Array.Exists(points, point => Covers(point, eye)));

    /// <summary>Whether it is in the way from an eye in front of it to a point.</summary>
    public bool Covers(Xyz point, Xyz eye) =>
        Over(point) < 0 && Edges(Corners).All(edge => (edge.From - eye).Cross(edge.To - eye).Dot(point - eye) <= 0);
}
