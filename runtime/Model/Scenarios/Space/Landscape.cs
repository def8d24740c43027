namespace Jerboa;

/// <summary>
/// Terrain in space: platforms that may overlap, with nothing between them. The highest is the ground. No query allocates.
/// </summary>
internal sealed class Landscape
{
    /// <summary>How far outside a wall [m] to look for air.</summary>
    private const double PastWall = 1e-6;

    private readonly Platform[] platforms;
    private readonly PlatformGrid grid;

    /// <summary>From one or more platforms.</summary>
    public Landscape(IEnumerable<Platform> platforms)
    {
        this.platforms = [.. platforms];
        AlongX = new(this.platforms.Min(each => each.AlongX.Min), this.platforms.Max(each => each.AlongX.Max));
        AlongY = new(this.platforms.Min(each => each.AlongY.Min), this.platforms.Max(each => each.AlongY.Max));
        grid = new(this.platforms, AlongX, AlongY);
    }

    public IReadOnlyList<Platform> Platforms => platforms;

    public Interval AlongX { get; }

    public Interval AlongY { get; }

    /// <summary>If it was made from a height map, how far [m] a measured height may lie off its platform; else zero.</summary>
    public double Tolerance { get; init; }

    /// <summary>What a user should know of how it was made, for a plan's notes.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Each platform whose bounding box meets a box [m].</summary>
    public PlatformGrid.Found Within(Interval x, Interval y) => grid.Within(x, y);

    /// <summary>The ground over a place; null in a gap.</summary>
    public Platform? At(double x, double y)
    {
        Platform? highest = null;
        foreach (var platform in Around(new(x, y, 0), Terrain.Seam))
        {
            if (!(highest?.HeightAt(x, y) >= platform.HeightAt(x, y)) && platform.Covers(x, y))
            {
                highest = platform;
            }
        }

        return highest;
    }

    /// <summary>The height [m] of the ground, and minus infinity in a gap.</summary>
    public double HeightAt(double x, double y) => At(x, y)?.HeightAt(x, y) ?? double.NegativeInfinity;

    /// <summary>The foothold nearest to a point, if one lies within a distance [m] of it.</summary>
    public Platform? FootholdNear(Xyz point, double within)
    {
        Platform? nearest = null;
        foreach (var platform in Around(point, within))
        {
            if (platform.Foothold && Math.Abs(platform.Over(point)) <= within)
            {
                double distance = double.Hypot(platform.Over(point), Math.Max(0, platform.Wall(point).Distance));
                (nearest, within) = distance <= within ? (platform, distance) : (nearest, within);
            }
        }

        return nearest;
    }

    /// <summary>
    /// The solid nearest to a capsule's surface; level ground at <paramref name="within"/> [m] when there is none so near.
    /// </summary>
    /// <param name="rod">[m, world]</param>
    /// <param name="within">Nothing farther is looked at.</param>
    /// <param name="except">Nor is any platform that lies in the plane of this one.</param>
    public Nearness Nearest(in Rod rod, double within, Platform? except = null)
    {
        var (from, to, radius) = rod;
        double reach = within + radius, lowest = Math.Min(from.Z, to.Z);
        var nearest = new Nearness(reach, Basis.World.Z);
        foreach (var platform in Within(Span(from.X, to.X), Span(from.Y, to.Y)))
        {
            bool mayBeNearer = lowest - platform.Top < nearest.Distance
                && Math.Min(platform.Over(from), platform.Over(to)) < nearest.Distance;
            if (mayBeNearer && !(except is not null && AreLevel(except, platform))
                && platform.Nearest(from, to) is var found && found.Distance < nearest.Distance)
            {
                nearest = found;
            }
        }

        nearest = nearest.Distance < 0 ? WayOut(rod.At(nearest.Share), nearest) : nearest;
        return nearest with { Distance = nearest.Distance - radius };

        Interval Span(double one, double other) => new(Math.Min(one, other) - reach, Math.Max(one, other) + reach);
    }

    /// <summary>Whether two platforms lie in one plane, so that a foot rolls from one onto the other.</summary>
    public static bool AreLevel(Platform one, Platform other)
    {
        // A tenth of what the checker allows a foot [m], and the same over a metre [rad].
        const double Flush = 1e-6;
        return one == other || ((one.Normal - other.Normal).Length < Flush && Math.Abs(one.Over(other.Corners[0])) < Flush);
    }

    private PlatformGrid.Found Around(Xyz point, double within) =>
        Within(new(point.X - within, point.X + within), new(point.Y - within, point.Y + within));

    /// <summary>From inside, the top or a wall with air behind it, whichever is nearer.</summary>
    private Nearness WayOut(Xyz point, Nearness top)
    {
        var wall = top.Platform!.Wall(point) with { Share = top.Share };
        var outside = point + (PastWall - wall.Distance) * wall.Normal;
        return wall.Distance > top.Distance && HeightAt(outside.X, outside.Y) < point.Z ? wall : top;
    }
}
