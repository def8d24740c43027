namespace Jerboa.Planning.Tasks;

/// <summary>The terrain with collinear neighbours merged, and the unbroken stretches where a robot can rest.</summary>
internal sealed class Footholds
{
    /// <summary>Heights [m] nearer than this are one line; the checker allows three times as much.</summary>
    private const double Straight = 3e-6;

    private readonly Robot robot;
    private readonly List<Interval> stretches = [];

    public Footholds(Terrain terrain, Robot robot)
    {
        this.robot = robot;
        Terrain = terrain.WithGround(Merge(terrain.Segments));
        Segment? before = null;
        foreach (var segment in Terrain.Segments.Where(Holds))
        {
            if (before is { } left && Touches(left, segment))
            {
                stretches[^1] = stretches[^1] with { Max = segment.To.X };
            }
            else
            {
                stretches.Add(new(segment.From.X, segment.To.X));
            }

            before = segment;
        }
    }

    public Terrain Terrain { get; }

    /// <summary>Whether a foot can rest on a segment.</summary>
    public bool Holds(Segment segment) => segment.Foothold && Math.Abs(segment.Slope) < robot.FrictionOn(segment);

    /// <summary>The stretches that reach into a range of x [m], from left to right.</summary>
    public IEnumerable<Interval> Stretches(double left, double right)
    {
        for (int i = FirstEndingAfter(left); i < stretches.Count && stretches[i].Min <= right; i++)
        {
            yield return stretches[i];
        }
    }

    /// <summary>The footing at x [m], if a foot can rest there. At a step, it is the upper side.</summary>
    public Footing? At(double x)
    {
        Segment? top = null;
        foreach (var segment in Terrain.Between(x, x))
        {
            top = top?.PointAt(x).Z >= segment.PointAt(x).Z ? top : segment;
        }

        return top is { } ground && Holds(ground) ? On(ground, x) : null;
    }

    /// <summary>Where a measured foot of a radius [m] touches, if its surface is within a distance [m] of a foothold.</summary>
    public Footing? Near(Vector2d centre, double radius, double within) =>
        Terrain.FootholdNear(centre, radius + within) is { } ground && Holds(ground)
            ? On(ground, Math.Clamp(centre.X - radius * ground.Normal.X, ground.From.X, ground.To.X))
            : null;

    /// <summary>
    /// A run of pieces becomes its chord while every joint between them stays within the tolerance of that chord.
    /// </summary>
    private static List<Segment> Merge(IReadOnlyList<Segment> segments)
    {
        var merged = new List<Segment>();
        Interval slopes = default;
        foreach (var segment in segments)
        {
            if (merged is [.., var run] && segment.Foothold == run.Foothold && Touches(run, segment)
                && slopes.Contains((run with { To = segment.To }).Slope))
            {
                merged[^1] = run with { To = segment.To };
            }
            else
            {
                merged.Add(segment);
                slopes = new(double.NegativeInfinity, double.PositiveInfinity);
            }

            double slope = merged[^1].Slope, play = Straight / (merged[^1].To.X - merged[^1].From.X);
            slopes = new(Math.Max(slopes.Min, slope - play), Math.Min(slopes.Max, slope + play));
        }

        return merged;
    }

    /// <summary>A change of friction is an edge: a foot that is planned for the better side must stay on it.</summary>
    private static bool Touches(Segment left, Segment right) =>
        (right.From - left.To).Length <= Straight / 2 && left.Friction == right.Friction;

    private Footing On(Segment ground, double x) =>
        new(ground.PointAt(x), ground, stretches[FirstEndingAfter((ground.From.X + ground.To.X) / 2)]);

    private int FirstEndingAfter(double x)
    {
        int low = 0, high = stretches.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (stretches[middle].Max < x)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
