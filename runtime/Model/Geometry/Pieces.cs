namespace Jerboa;

/// <summary>Distances between line pieces, any of which may be a single point.</summary>
internal static class Pieces
{
    /// <summary>The place on a piece that is nearest to a point, from 0 at its start to 1 at its end.</summary>
    public static double Nearest(Vector2d point, Vector2d from, Vector2d to)
    {
        var along = to - from;
        double square = along.Dot(along);
        return square > 0 ? Math.Clamp((point - from).Dot(along) / square, 0, 1) : 0;
    }

    public static double Distance(Vector2d point, Vector2d from, Vector2d to) =>
        (point - from - Nearest(point, from, to) * (to - from)).Length;

    /// <summary>Between the piece from a to b and the piece from c to d; zero when they cross.</summary>
    public static double Distance(Vector2d a, Vector2d b, Vector2d c, Vector2d d) => Cross(a, b, c, d)
        ? 0
        : Math.Min(Math.Min(Distance(a, c, d), Distance(b, c, d)), Math.Min(Distance(c, a, b), Distance(d, a, b)));

    /// <summary>Whether each piece has the other's ends on its two sides.</summary>
    public static bool Cross(Vector2d a, Vector2d b, Vector2d c, Vector2d d) =>
        (b - a).Wedge(c - a) * (b - a).Wedge(d - a) < 0 && (d - c).Wedge(a - c) * (d - c).Wedge(b - c) < 0;
}
