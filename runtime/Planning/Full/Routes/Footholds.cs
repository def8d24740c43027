namespace Jerboa.Planning.Full.Routes;

/// <summary>The terrain with collinear neighbours merged, and the unbroken stretches where a robot can rest.</summary>
internal sealed class Footholds
{
    /// <summary>Heights [m] nearer than this are one line, far inside the checker's tolerance.</summary>
    private const double Straight = 1e-7;

    private readonly double friction;
    private readonly List<Interval> stretches = [];

    public Footholds(Terrain terrain, double friction)
    {
        this.friction = friction;
        Terrain = new(Merge(terrain.Segments));
        Segment? before = null;
        foreach (var segment in Terrain.Segments.Where(Holds))
        {
            if (before is { } left && (segment.From - left.To).Length <= Straight)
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

    /// <summary>The footing nearest to a measured foot, if one lies within a distance [m].</summary>
    public Footing? Near(Vector2d foot, double within) => Terrain.FootholdNear(foot, within) is { } ground && Holds(ground)
        ? On(ground, Math.Clamp(foot.X, ground.From.X, ground.To.X))
        : null;

    private static List<Segment> Merge(IReadOnlyList<Segment> segments)
    {
        var merged = new List<Segment>();
        Segment first = default;
        foreach (var segment in segments)
        {
            // Each piece is compared with the first one's line, so that a gentle curve cannot creep into a chord.
            if (merged.Count > 0 && segment.Foothold == first.Foothold && (segment.From - merged[^1].To).Length <= Straight
                && Math.Abs(first.PointAt(segment.To.X).Z - segment.To.Z) <= Straight)
            {
                merged[^1] = merged[^1] with { To = segment.To };
            }
            else
            {
                merged.Add(first = segment);
            }
        }

        return merged;
    }

    private bool Holds(Segment segment) => segment.Foothold && Math.Abs(segment.Slope) < friction;

    private Footing On(Segment ground, double x) => new(ground.PointAt(x), ground, stretches[FirstEndingAfter((ground.From.X + ground.To.X) / 2)]);

    private int FirstEndingAfter(double x)
    {
        (int low, int high) = (0, stretches.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = stretches[middle].Max < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
