namespace Jerboa;

/// <summary>A straight piece of ground, left to right [m, world]. The ground under it is solid.</summary>
/// <param name="From">Left end.</param>
/// <param name="To">Right end.</param>
/// <param name="Foothold">Whether a foot may stand on it.</param>
public readonly record struct Segment(Vector2d From, Vector2d To, bool Foothold = true)
{
    /// <summary>The friction coefficient between a foot and this segment; null for the robot's own.</summary>
    public double? Friction { get; init; }

    /// <summary>Unit vector from left to right.</summary>
    public Vector2d Tangent => (To - From) / (To - From).Length;

    /// <summary>Unit vector out of the ground.</summary>
    public Vector2d Normal => new(-Tangent.Z, Tangent.X);

    /// <summary>The pitch [rad] of a torso parallel to it: negative when it rises toward +x.</summary>
    public double Pitch => Math.Atan2(From.Z - To.Z, To.X - From.X);

    /// <summary>Rise over run.</summary>
    internal double Slope => (To.Z - From.Z) / (To.X - From.X);

    /// <summary>The z of its higher end.</summary>
    internal double Top => Math.Max(From.Z, To.Z);

    /// <summary>Its image in z = 0, which makes ground of a ceiling.</summary>
    internal Segment Mirrored => this with { From = From.Mirrored, To = To.Mirrored };

    /// <summary>The same with each end that is above a height [m] lowered to it.</summary>
    internal Segment Below(double height) =>
        this with { From = From with { Z = Math.Min(From.Z, height) }, To = To with { Z = Math.Min(To.Z, height) } };

    /// <summary>The point of its line at x.</summary>
    public Vector2d PointAt(double x) => new(x, From.Z + (To.Z - From.Z) * (x - From.X) / (To.X - From.X));

    /// <summary>Distance [m] from a point to the nearest point of the segment.</summary>
    public double Distance(Vector2d point)
    {
        Vector2d along = To - From, offset = point - From;
        return (offset - Math.Clamp(offset.Dot(along) / along.Dot(along), 0, 1) * along).Length;
    }
}

/// <summary>Segments of ground that do not overlap in x, with nothing between them, and ceilings of the same kind.</summary>
public sealed class Terrain
{
    /// <summary>Ends nearer than this [m] touch.</summary>
    internal const double Seam = 1e-9;

    private readonly Segment[] segments;
    private readonly Segment[] ceilings;

    /// <summary>Ground under an open sky. Sorts the segments from left to right.</summary>
    /// <exception cref="ArgumentException">
    /// There are none, one runs right to left or has a friction that is not positive, or two overlap.
    /// </exception>
    public Terrain(IEnumerable<Segment> segments)
        : this(segments, [])
    {
    }

    /// <summary>Ground under ceilings, which are solid above. Sorts both from left to right.</summary>
    /// <exception cref="ArgumentException">
    /// There is no ground, a segment runs right to left or has a friction that is not positive, or two of a kind overlap.
    /// </exception>
    public Terrain(IEnumerable<Segment> segments, IEnumerable<Segment> ceilings)
    {
        this.segments = Sorted(segments, nameof(segments));
        this.ceilings = Sorted(ceilings, nameof(ceilings));
        if (this.segments.Length == 0 || Array.Exists(this.segments, segment => segment.Friction is { } mu && !(mu > 0)))
        {
            throw new ArgumentException("Terrain needs segments, and any friction must be positive.", nameof(segments));
        }

        Overhead = this.ceilings.Length > 0 ? new(this.ceilings.Select(ceiling => ceiling.Mirrored)) : null;
    }

    /// <summary>The segments of ground, from left to right.</summary>
    public IReadOnlyList<Segment> Segments => segments;

    /// <summary>The ceilings, from left to right. All above one is solid, so its normal points into the solid.</summary>
    public IReadOnlyList<Segment> Ceilings => ceilings;

    /// <summary>
    /// The ceilings mirrored in z = 0, so that what measures a distance to ground serves for them too; null if there are none.
    /// </summary>
    internal Terrain? Overhead { get; }

    /// <summary>The points that the ground was simplified from, if it was.</summary>
    internal Scan? Scan { get; init; }

    /// <summary>
    /// The ground through some points [m], as a scenario file's <c>profile</c> gives it. A z of NaN is no ground. A scan is
    /// simplified, and plans on it are checked against its points too.
    /// </summary>
    /// <exception cref="ArgumentException">A point is not finite, or the points give no usable ground.</exception>
    public static Terrain FromProfile(IEnumerable<Vector2d> points, IEnumerable<Segment>? ceilings = null)
    {
        Vector2d[] given = [.. points];
        int bad = Array.FindIndex(given, point => !double.IsFinite(point.X) || double.IsInfinity(point.Z));
        return bad < 0 ? new Profile(given, Error).ToTerrain(ceilings ?? []) : throw Error(bad, $"is not finite");

        ArgumentException Error(int? index, FormattableString cause) =>
            new(FormattableString.Invariant($"{(index is null ? "The profile" : $"Point {index}")} {cause}."), nameof(points));
    }

    /// <summary>The segments that reach into a range of x [m]. Logarithmic time; allocates nothing.</summary>
    public ReadOnlySpan<Segment> Between(double left, double right) => Reaching(segments, left, right);

    /// <summary>The ceilings that reach into a range of x [m]. Logarithmic time; allocates nothing.</summary>
    public ReadOnlySpan<Segment> CeilingsBetween(double left, double right) => Reaching(ceilings, left, right);

    /// <summary>The foothold nearest to a point, if one lies within a distance [m] of it.</summary>
    public Segment? FootholdNear(Vector2d point, double within)
    {
        Segment? nearest = null;
        foreach (var segment in Between(point.X - within, point.X + within))
        {
            if (segment.Foothold && segment.Distance(point) <= within)
            {
                nearest = segment;
                within = segment.Distance(point);
            }
        }

        return nearest;
    }

    /// <summary>Other ground under the same ceilings. It has no scan.</summary>
    internal Terrain WithGround(IEnumerable<Segment> ground) => new(ground, ceilings);

    private static Segment[] Sorted(IEnumerable<Segment> given, string name)
    {
        Segment[] sorted = [.. given.OrderBy(segment => segment.From.X)];
        bool overlap = sorted.Zip(sorted.Skip(1)).Any(pair => pair.First.To.X > pair.Second.From.X + Seam);
        return overlap || sorted.Any(segment => !(segment.From.X < segment.To.X))
            ? throw new ArgumentException("Terrain needs segments that run left to right and do not overlap.", name)
            : sorted;
    }

    private static ReadOnlySpan<Segment> Reaching(Segment[] sorted, double left, double right)
    {
        int first = 0, past = sorted.Length;
        while (first < past)
        {
            int middle = (first + past) / 2;
            if (sorted[middle].To.X < left)
            {
                first = middle + 1;
            }
            else
            {
                past = middle;
            }
        }

        while (past < sorted.Length && sorted[past].From.X <= right)
        {
            past++;
        }

        return sorted.AsSpan(first..past);
    }
}
