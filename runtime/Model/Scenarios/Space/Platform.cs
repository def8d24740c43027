namespace Jerboa;

/// <summary>The nearest solid: the distance to it [m], negative inside, and the unit vector away from it.</summary>
internal readonly record struct Nearness(double Distance, Xyz Normal)
{
    /// <summary>Null when nothing is near.</summary>
    public Platform? Platform { get; init; }

    /// <summary>For a capsule, where on its axis that distance is, from 0 to 1.</summary>
    public double Share { get; init; }
}

/// <summary>A flat, convex piece of ground [m, world]. All that is straight below it is solid.</summary>
internal sealed class Platform
{
    /// <summary>Halvings of a capsule's axis, which find its nearest point to a thousandth of its length.</summary>
    private const int Halvings = 10;

    private readonly Xyz[] corners;

    /// <summary>The level unit vector out of the wall under each edge, which runs from one corner to the next.</summary>
    private readonly Xyz[] outward;

    /// <summary>From three or more corners in one plane, counter-clockwise from above.</summary>
    public Platform(IEnumerable<Xyz> corners)
    {
        this.corners = [.. corners];
        outward = new Xyz[this.corners.Length];
        Xyz area = default;
        for (int i = 0; i < outward.Length; i++)
        {
            var edge = EndOf(i) - this.corners[i];
            outward[i] = new Xyz(edge.Y, -edge.X, 0).Unit();
            area += (this.corners[i] - this.corners[0]).Cross(edge);
        }

        Normal = area.Unit();
        AlongX = new(this.corners.Min(corner => corner.X), this.corners.Max(corner => corner.X));
        AlongY = new(this.corners.Min(corner => corner.Y), this.corners.Max(corner => corner.Y));
        Top = this.corners.Max(corner => corner.Z);
    }

    public ReadOnlySpan<Xyz> Corners => corners;

    /// <summary>Unit vector out of the ground.</summary>
    public Xyz Normal { get; }

    /// <summary>Whether a foot may stand on it.</summary>
    public bool Foothold { get; init; } = true;

    /// <summary>The friction coefficient between a foot and it; null for the robot's own.</summary>
    public double? Friction { get; init; }

    public Interval AlongX { get; }

    public Interval AlongY { get; }

    /// <summary>The z of its highest corner.</summary>
    public double Top { get; }

    /// <summary>The corners of a rectangle with a centre, a length along its x and a width along its y [m].</summary>
    public static Xyz[] Rectangle(Xyz centre, double length, double width, in Basis axes)
    {
        Xyz ahead = length / 2 * axes.X, left = width / 2 * axes.Y;
        return [centre - ahead - left, centre + ahead - left, centre + ahead + left, centre - ahead + left];
    }

    /// <summary>The z of its plane [m].</summary>
    public double HeightAt(double x, double y) =>
        corners[0].Z - (Normal.X * (x - corners[0].X) + Normal.Y * (y - corners[0].Y)) / Normal.Z;

    /// <summary>How far a point is over its plane, along the normal [m].</summary>
    public double Over(Xyz point) => (point - corners[0]).Dot(Normal);

    /// <summary>The wall that a point is farthest outside of, or least inside, with that distance from its plane.</summary>
    public Nearness Wall(Xyz point)
    {
        var wall = new Nearness(double.NegativeInfinity, default);
        for (int i = 0; i < corners.Length; i++)
        {
            double beyond = (point - corners[i]).Dot(outward[i]);
            if (beyond > wall.Distance)
            {
                wall = new(beyond, outward[i]);
            }
        }

        return wall with { Platform = this };
    }

    public bool Covers(double x, double y) => Wall(new(x, y, 0)).Distance <= Terrain.Seam;

    /// <summary>The distance from a point to its solid. From inside, the way out is through the top.</summary>
    public Nearness Nearest(Xyz point)
    {
        double over = Over(point);
        var under = over > 0 ? point - over * Normal : point;
        if (Covers(under.X, under.Y))
        {
            return new(over, Normal) { Platform = this };
        }

        Xyz away = default;
        double least = double.PositiveInfinity;
        for (int i = 0; i < corners.Length; i++)
        {
            var fromWall = FromWall(i, point);
            if (fromWall.Dot(fromWall) < least)
            {
                (away, least) = (fromWall, fromWall.Dot(fromWall));
            }
        }

        return new(Math.Sqrt(least), least > 0 ? away.Unit() : Normal) { Platform = this };
    }

    /// <summary>The same for a line piece. The distance is convex along it, so its slope says which half is nearer.</summary>
    public Nearness Nearest(Xyz from, Xyz to)
    {
        var along = to - from;
        var first = Nearest(from);
        if (first.Normal.Dot(along) >= 0)
        {
            return first;
        }

        var last = Nearest(to) with { Share = 1 };
        for (int i = 0; i < Halvings && last.Normal.Dot(along) > 0; i++)
        {
            double share = (first.Share + last.Share) / 2;
            var middle = Nearest(from + share * along) with { Share = share };
            (first, last) = middle.Normal.Dot(along) < 0 ? (middle, last) : (first, middle);
        }

        return first.Distance < last.Distance ? first : last;
    }

    private Xyz EndOf(int edge) => corners[edge + 1 < corners.Length ? edge + 1 : 0];

    /// <summary>From the nearest point of the wall under an edge, that edge included, to a point.</summary>
    private Xyz FromWall(int index, Xyz point)
    {
        Xyz edge = EndOf(index) - corners[index], offset = point - corners[index];
        double level = Math.Clamp((offset.X * edge.X + offset.Y * edge.Y) / (edge.X * edge.X + edge.Y * edge.Y), 0, 1);
        var beside = offset - level * edge;
        return beside.Z <= 0 ? beside with { Z = 0 } : offset - Math.Clamp(offset.Dot(edge) / edge.Dot(edge), 0, 1) * edge;
    }
}
