namespace Jerboa.Planning.Program;

/// <summary>
/// Where a hip may be in flight: in one of a row of slabs, each between a piece of ground and a piece of ceiling that have been
/// grown by the size of the tucked robot. The coordinates are x and z, from an origin.
/// </summary>
internal sealed class Airspace : RunTree
{
    /// <summary>How far a tucked robot reaches past a hip along x, in leg lengths.</summary>
    private const double Beside = 0.25;

    /// <summary>A tucked leg's length, as a share of its range.</summary>
    private const double Tucked = 0.3;

    private readonly List<Slab> slabs;
    private readonly Interval heights;

    private Airspace(List<Slab> slabs, Interval heights, double length)
        : base(slabs.Count) => (this.slabs, this.heights, Units) = (slabs, heights, [length, length]);

    public override double[] Units { get; }

    /// <summary>Null when nothing is in the way: a flight keeps above the lower of its two sites by itself.</summary>
    /// <param name="context">Robot and ground.</param>
    /// <param name="origin">[m, world]</param>
    /// <param name="reach">Holds every place of a hip, from the origin [m].</param>
    /// <param name="lowerSite">The height of the lower site, from the origin [m].</param>
    public static Airspace? Over(JumpContext context, Vector2d origin, Box reach, double lowerSite)
    {
        double beside = Beside * context.Length + context.Reserve.Clearance;
        double tucked = context.LegLength.Min + Tucked * context.LegLength.Width + context.Model.FootRadius;
        double below = Math.Max(tucked, context.Robot.BodyRadius) + context.Reserve.Clearance;
        double left = origin.X + reach.X.Min - beside, right = origin.X + reach.X.Max + beside;
        var floors = Grown(context.Terrain.Between(left, right), below);
        var ceilings = Grown(context.Terrain.CeilingsBetween(left, right), -context.Headroom);
        floors.RemoveAll(floor => Math.Max(floor.Line.From.Z, floor.Line.To.Z) - below <= lowerSite + context.Reserve.Clearance);
        return floors.Count + ceilings.Count == 0 ? null : new(Slabs(floors, ceilings, reach), reach.Z, context.Length);

        List<Strip> Grown(ReadOnlySpan<Segment> segments, double rise)
        {
            List<Strip> strips = [];
            foreach (var (from, to, _) in segments)
            {
                var line = new Segment(from - origin + new Vector2d(0, rise), to - origin + new Vector2d(0, rise));
                strips.Add(new(new(line.From.X - beside, line.To.X + beside), line));
            }

            return strips;
        }
    }

    public override FaceSet[] Region(int node)
    {
        var (first, length) = Run(node);
        var run = slabs.GetRange(first, length);
        var floor = length == 1 ? run[0].Floor : Level(run.Min(slab => slab.Heights(slab.Floor).Min));
        var ceiling = length == 1 ? run[0].Ceiling : Level(run.Max(slab => slab.Heights(slab.Ceiling).Max));
        Halfspace[] faces =
        [
            new(-1, 0, 0, -run[0].X.Min), new(1, 0, 0, run[^1].X.Max),
            new(floor.Slope, -1, 0, -floor.PointAt(0).Z), new(-ceiling.Slope, 1, 0, ceiling.PointAt(0).Z),
        ];
        return [new(0, 1, 1, faces)];
    }

    public override Interval[] Bounds(int leaf) => [slabs[Run(leaf).First].X, heights];

    private static Segment Level(double height) => new(new(0, height), new(1, height));

    /// <summary>
    /// Cuts the reach at the ends of all strips, and keeps the highest floor and lowest ceiling of each piece.
    /// </summary>
    private static List<Slab> Slabs(List<Strip> floors, List<Strip> ceilings, Box reach)
    {
        List<double> cuts = [reach.X.Min, reach.X.Max];
        foreach (var strip in floors.Concat(ceilings))
        {
            cuts.AddRange(reach.X.Clamp(strip.X.Min), reach.X.Clamp(strip.X.Max));
        }

        cuts.Sort();
        List<Slab> slabs = [];
        for (int i = 1; i < cuts.Count; i++)
        {
            var x = new Interval(cuts[i - 1], cuts[i]);
            var slab = new Slab(
                x, Nearest(floors, x.Middle, Level(reach.Z.Min), 1), Nearest(ceilings, x.Middle, Level(reach.Z.Max), -1));
            if (slabs is [.., var last] && last with { X = x } == slab)
            {
                slabs[^1] = last with { X = last.X.Union(x) };
            }
            else if (x.Width > 0)
            {
                slabs.Add(slab);
            }
        }

        return slabs;
    }

    /// <summary>The line that is highest (+1) or lowest (-1) at x.</summary>
    private static Segment Nearest(List<Strip> strips, double x, Segment nearest, int way)
    {
        foreach (var strip in strips)
        {
            if (strip.X.Contains(x) && way * (strip.Line.PointAt(x).Z - nearest.PointAt(x).Z) > 0)
            {
                nearest = strip.Line;
            }
        }

        return nearest;
    }

    /// <summary>A line that bounds a hip over a range of x.</summary>
    private readonly record struct Strip(Interval X, Segment Line);

    private readonly record struct Slab(Interval X, Segment Floor, Segment Ceiling)
    {
        public Interval Heights(Segment line) => Ranges.Point(line.PointAt(X.Min).Z).Union(line.PointAt(X.Max).Z);
    }
}
