namespace Jerboa;

/// <summary>A straight piece of ground, left to right [m, world]. The ground under it is solid.</summary>
/// <param name="From">Left end.</param>
/// <param name="To">Right end.</param>
/// <param name="Foothold">Whether a foot may stand on it.</param>
public readonly record struct Segment(Vector2d From, Vector2d To, bool Foothold = true)
{
    /// <summary>Unit vector from left to right.</summary>
    public Vector2d Tangent => (To - From) / (To - From).Length;

    /// <summary>Unit vector out of the ground.</summary>
    public Vector2d Normal => new(-Tangent.Z, Tangent.X);

    /// <summary>The pitch [rad] of a torso parallel to it: negative when it rises toward +x.</summary>
    public double Pitch => Math.Atan2(From.Z - To.Z, To.X - From.X);

    /// <summary>Rise over run.</summary>
    internal double Slope => (To.Z - From.Z) / (To.X - From.X);

    /// <summary>The point of its line at x.</summary>
    public Vector2d PointAt(double x) => new(x, From.Z + (To.Z - From.Z) * (x - From.X) / (To.X - From.X));

    /// <summary>Distance [m] from a point to the nearest point of the segment.</summary>
    public double Distance(Vector2d point)
    {
        Vector2d along = To - From, offset = point - From;
        return (offset - Math.Clamp(offset.Dot(along) / along.Dot(along), 0, 1) * along).Length;
    }
}

/// <summary>Segments that do not overlap in x, with nothing between them.</summary>
public sealed class Terrain
{
    /// <summary>Ends nearer than this [m] touch.</summary>
    internal const double Seam = 1e-9;

    private readonly Segment[] segments;

    /// <summary>Sorts the segments from left to right.</summary>
    /// <exception cref="ArgumentException">There are none, one runs right to left, or two overlap.</exception>
    public Terrain(IEnumerable<Segment> segments)
    {
        this.segments = [.. segments.OrderBy(segment => segment.From.X)];
        if (this.segments.Length == 0 || this.segments.Any(segment => !(segment.From.X < segment.To.X))
            || this.segments.Zip(this.segments.Skip(1)).Any(pair => pair.First.To.X > pair.Second.From.X + Seam))
        {
            throw new ArgumentException("Terrain needs segments that run left to right and do not overlap.", nameof(segments));
        }
    }

    /// <summary>The segments, from left to right.</summary>
    public IReadOnlyList<Segment> Segments => segments;

    /// <summary>The segments that reach into a range of x [m]. Logarithmic time; allocates nothing.</summary>
    public ReadOnlySpan<Segment> Between(double left, double right)
    {
        int first = 0, past = segments.Length;
        while (first < past)
        {
            int middle = (first + past) / 2;
            (first, past) = segments[middle].To.X < left ? (middle + 1, past) : (first, middle);
        }

        while (past < segments.Length && segments[past].From.X <= right)
        {
            past++;
        }

        return segments.AsSpan(first..past);
    }

    /// <summary>The foothold nearest to a point, if one lies within a distance [m] of it.</summary>
    public Segment? FootholdNear(Vector2d point, double within)
    {
        Segment? nearest = null;
        foreach (var segment in Between(point.X - within, point.X + within))
        {
            if (segment.Foothold && segment.Distance(point) <= within)
            {
                (nearest, within) = (segment, segment.Distance(point));
            }
        }

        return nearest;
    }
}
