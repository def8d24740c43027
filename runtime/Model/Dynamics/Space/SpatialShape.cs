namespace Jerboa;

/// <summary>A capsule on a link in space. A foot is a ball on its shank, and the only shape that may touch the ground.</summary>
/// <param name="Foot">The limb that carries it; null on the torso.</param>
/// <param name="Joint">The <see cref="LimbJoint"/> that turns its link.</param>
/// <param name="Rod">In its link's frame.</param>
/// <param name="IsFoot">Whether it is that ball.</param>
internal readonly record struct SpatialShape(int? Foot, int Joint, Rod Rod, bool IsFoot = false)
{
    /// <summary>The capsules that cover a robot file's shape are thicker than it by at most this many leg lengths.</summary>
    private const double MostExcess = 0.015;

    /// <summary>A very wide, thin shape gets no more capsules than this, and thicker ones.</summary>
    private const int MostSlices = 8;

    /// <summary>As messages spell it, such as "front left thigh".</summary>
    public string Name => Foot is { } foot ? $"{NameOfLimb(foot)} {NameOfLink}" : "torso";

    /// <summary>Whether it is on the torso, or on a mount, which stays beside the torso.</summary>
    public bool IsOnTrunk => Foot is null || Joint == LimbJoint.Abduction;

    private string NameOfLink => (IsFoot, Joint) switch
    {
        (true, _) => "foot",
        (_, LimbJoint.Abduction) => "hip",
        (_, LimbJoint.Hip) => "thigh",
        _ => "shank",
    };

    /// <summary>Such as "front left".</summary>
    public static string NameOfLimb(int foot) => $"{(foot < 2 ? "front" : "back")} {(foot % 2 == 0 ? "right" : "left")}";

    /// <summary>
    /// A robot file's shape is a side view drawn out over a range of y. Here a row of capsules covers it. One with no such range
    /// is taken to lie in its leg's plane, or on the torso to reach from one abduction axis to the other.
    /// </summary>
    public static IEnumerable<SpatialShape> Of(Robot robot, LimbModel[] limbs)
    {
        var body = robot.Body!;
        double excess = MostExcess * (robot.ThighLength + robot.ShankLength), halfWidth = Math.Abs(limbs[0].Pivot.Y);
        List<SpatialShape> shapes = [];
        foreach (var capsule in body.Torso.Shapes)
        {
            var across = double.IsFinite(capsule.Across.Width) ? capsule.Across : new(-halfWidth, halfWidth);
            double widest = Math.Max(-across.Min, across.Max);
            Interval[] ranges = across.Min > 0 ? [across, new(-across.Max, -across.Min)] : [new(-widest, widest)];
            var rods = ranges.SelectMany(range => Cover(capsule, range, excess));
            shapes.AddRange(rods.Select(rod => new SpatialShape(null, 0, rod)));
        }

        foreach (var (foot, limb) in limbs.Index())
        {
            var leg = body.Legs[limb.Leg];
            Add(LimbJoint.Abduction, leg.Abduction!.Link, limb.Pivot with { X = 0 });
            Add(LimbJoint.Hip, leg.Thigh, limb.Hip with { X = 0 });
            Add(LimbJoint.Knee, leg.Shank, limb.Hip with { X = 0 });
            shapes.Add(new(foot, LimbJoint.Knee, new(limb.FootAt, limb.FootAt, body.FootRadius), IsFoot: true));

            void Add(int joint, LinkModel link, Xyz origin) => shapes.AddRange(
                from capsule in link.Shapes
                let left = double.IsFinite(capsule.Across.Width) ? capsule.Across : new(leg.FootY, leg.FootY)
                from rod in Cover(capsule, limb.Side > 0 ? left : new(-left.Max, -left.Min), excess)
                select new SpatialShape(foot, joint, new(rod.From - origin, rod.To - origin, rod.Radius)));
        }

        return shapes;
    }

    /// <summary>Links of one limb cannot meet, nor two parts of the trunk.</summary>
    public bool CanMeet(in SpatialShape other) => Foot != other.Foot && !(IsOnTrunk && other.IsOnTrunk);

    /// <summary>A slice of half width w lies within sqrt(radius^2 + w^2) of its middle line.</summary>
    private static IEnumerable<Rod> Cover(Capsule capsule, Interval across, double excess)
    {
        double widest = 2 * Math.Sqrt(excess * (2 * capsule.Radius + excess));
        int count = (int)Math.Clamp(Math.Ceiling(across.Width / widest), 1, MostSlices);
        double width = across.Width / count, radius = double.Hypot(capsule.Radius, width / 2);
        return from slice in Enumerable.Range(0, count)
               let y = across.Min + (slice + 0.5) * width
               select new Rod(new(capsule.From.X, y, capsule.From.Z), new(capsule.To.X, y, capsule.To.Z), radius);
    }
}
