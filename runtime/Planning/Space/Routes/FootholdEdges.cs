namespace Jerboa.Planning.Space;

/// <summary>A straight piece of an edge, seen from above [m].</summary>
internal readonly record struct Edge(double X, double Y, double AlongX, double AlongY)
{
    public static Edge Between(Xyz from, Xyz to) => new(from.X, from.Y, to.X - from.X, to.Y - from.Y);

    /// <summary>[m^2]</summary>
    public double SquaredDistanceTo(double x, double y)
    {
        (x, y) = (x - X, y - Y);
        double share = Math.Clamp((x * AlongX + y * AlongY) / (AlongX * AlongX + AlongY * AlongY), 0, 1);
        (x, y) = (x - share * AlongX, y - share * AlongY);
        return x * x + y * y;
    }
}

/// <summary>
/// The lines that a foot must not cross: where a foothold ends, or goes on in another plane or with another friction. A seam
/// between two pieces of one plane is none. They are found only for the platforms that are asked about.
/// </summary>
/// <param name="ground">The terrain.</param>
/// <param name="friction">The robot's own.</param>
/// <param name="spacing">The ground is compared across a line at this spacing [m].</param>
internal sealed class FootholdEdges(Landscape ground, double friction, double spacing)
{
    /// <summary>How far to each side of a line [m]: well beyond a platform's seam, and rounding.</summary>
    private const double Aside = 1000 * Terrain.Seam;

    private readonly Dictionary<Platform, Edge[]> known = [];

    /// <summary>Whether a foot can rest on it.</summary>
    public bool Holds(Platform? platform) =>
        platform is { Foothold: true, Normal: var (x, y, z) } && Math.Sqrt(x * x + y * y) < (platform.Friction ?? friction) * z;

    /// <summary>Those within a distance of a place [m, world].</summary>
    public Edge[] Near(double x, double y, double within)
    {
        List<Edge> near = [];
        foreach (var platform in ground.Within(new(x - within, x + within), new(y - within, y + within)))
        {
            foreach (var edge in known.GetValueOrDefault(platform) ?? (known[platform] = Of(platform)))
            {
                if (edge.SquaredDistanceTo(x, y) < within * within)
                {
                    near.Add(edge);
                }
            }
        }

        return [.. near];
    }

    /// <summary>They lie on its outline, or where it rises out of another platform.</summary>
    private Edge[] Of(Platform platform)
    {
        Xyz[] corners = [.. platform.Corners];
        (Xyz From, Xyz To)[] sides = [.. corners.Select((corner, i) => (corner, corners[(i + 1) % corners.Length]))];
        List<(Xyz From, Xyz To)> lines = [.. sides];
        foreach (var other in ground.Within(platform.AlongX, platform.AlongY))
        {
            if (platform.Foothold && !Landscape.AreLevel(platform, other) && Crossings(sides, other).ToArray() is [var a, var b])
            {
                lines.Add((a, b));
            }
        }

        return [.. lines.Where(line => (line.To - line.From).Length > Aside).SelectMany(line => Along(line.From, line.To))];
    }

    private static IEnumerable<Xyz> Crossings((Xyz From, Xyz To)[] sides, Platform plane) =>
        from side in sides
        where plane.Over(side.From) > 0 != plane.Over(side.To) > 0
        select side.From + plane.Over(side.From) / (plane.Over(side.From) - plane.Over(side.To)) * (side.To - side.From);

    /// <summary>The stretches of a line that have other ground on each side.</summary>
    private IEnumerable<Edge> Along(Xyz from, Xyz to)
    {
        int pieces = (int)Math.Ceiling((to - from).Length / spacing);
        Xyz piece = 1.0 / pieces * (to - from), aside = Aside * piece.Cross(Basis.World.Z).Unit();
        for (int first = 0, next = 0; next <= pieces; next++)
        {
            var middle = from + (next + 0.5) * piece;
            if (next == pieces || AreAlike(FootholdAt(middle + aside), FootholdAt(middle - aside)))
            {
                if (next > first)
                {
                    yield return Edge.Between(from + first * piece, from + next * piece);
                }

                first = next + 1;
            }
        }
    }

    private Platform? FootholdAt(Xyz point) => ground.At(point.X, point.Y) is var top && Holds(top) ? top : null;

    private static bool AreAlike(Platform? one, Platform? other) =>
        one is null || other is null ? one == other : Landscape.AreLevel(one, other) && one.Friction == other.Friction;
}
