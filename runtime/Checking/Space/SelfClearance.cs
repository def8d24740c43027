namespace Jerboa.Checking;

/// <summary>
/// The room between a robot's own shapes over a stretch of time, in the torso's frame, where only the joints move them. Two line
/// pieces are apart by at least the gap between their shadows on any axis.
/// </summary>
internal sealed class SelfClearance(SpatialLinkage linkage)
{
    private static readonly SeriesFrame Torso = SeriesFrame.At(default);

    private readonly SpatialModel model = linkage.Model;
    private readonly SeriesFrame[] links = new SeriesFrame[SpatialLinkage.LimbLinks];
    private readonly SweptRod[] rods = Array.ConvertAll(linkage.Model.Shapes, shape => new SweptRod(Torso, shape.Rod));

    /// <summary>The least room [m] of any pair that can meet, once every limb is placed.</summary>
    /// <param name="enough">A lower bound that needs no improving.</param>
    /// <param name="time">The middle of the stretch [s].</param>
    public Room Apart(double enough, double time)
    {
        Place();
        double lower = double.PositiveInfinity, upper = double.PositiveInfinity;
        foreach (var (first, second) in model.Pairs)
        {
            ref readonly SweptRod one = ref rods[first], other = ref rods[second];
            double radii = one.Radius + other.Radius;
            double gap = Math.Max(SweptRod.Gap(one.X, other.X), Math.Max(SweptRod.Gap(one.Y, other.Y), SweptRod.Gap(one.Z, other.Z)));
            if (gap - radii < enough)
            {
                var (swept, halfway) = Gaps(one, other);
                gap = Math.Max(gap, swept);
                upper = Math.Min(upper, halfway - radii);
            }

            lower = Math.Min(lower, gap - radii);
        }

        return new(lower, upper, time);
    }

    /// <summary>
    /// Between two axes [m]: a gap that lasts the whole stretch, along the line that joins their nearest points halfway through
    /// it, and at least the length of that line.
    /// </summary>
    private static (double Swept, double Halfway) Gaps(in SweptRod one, in SweptRod other)
    {
        Rod a = one.Halfway, b = other.Halfway;
        var (onOne, onOther) = a.NearestTo(b);
        var joining = a.At(onOne) - b.At(onOther);
        double halfway = joining.Length + one.Error + other.Error;
        if (!(joining.Length > SolidGround.ShortestAxis))
        {
            return (0, halfway);
        }

        var axis = joining.Unit();
        Series p = one.From.Along(axis), q = one.To.Along(axis), r = other.From.Along(axis), s = other.To.Along(axis);
        double swept = Math.Min(Math.Min((p - r).Band.Min, (p - s).Band.Min), Math.Min((q - r).Band.Min, (q - s).Band.Min));
        return (Math.Max(swept, 0), halfway);
    }

    private void Place()
    {
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            linkage.Hang(foot, Torso, links.AsSpan(foot * LimbJoints.Count));
        }

        for (int i = 0; i < rods.Length; i++)
        {
            ref readonly var shape = ref model.Shapes[i];
            if (shape.Foot is { } foot)
            {
                rods[i] = new(links[foot * LimbJoints.Count + shape.Joint], shape.Rod);
            }
        }
    }
}
