namespace Jerboa.Pipeline.Urdf;

/// <summary>The torso and the legs of a URDF's tree, found by the joints' axes and not by their names.</summary>
internal sealed class Anatomy
{
    /// <summary>Links that differ by less than this share are alike.</summary>
    private const double Alike = 0.03;

    private readonly UrdfModel model;
    private readonly Dictionary<Link, Frame> frames;

    /// <param name="model">The tree.</param>
    /// <param name="shankLength">Overrides the distance from knee to foot [m].</param>
    /// <param name="assume">Told of each assumption.</param>
    /// <exception cref="InputException">The robot does not fit the model.</exception>
    public Anatomy(UrdfModel model, double? shankLength, Action<string> assume)
    {
        (this.model, Root) = (model, Frame.Identity);
        frames = model.Frames(Root);
        if (Limbs().Count < 2)
        {
            Root = Frame.About(Frame.Identity.Z, -Math.PI / 2);
            frames = model.Frames(Root);
            assume("The legs swing about the URDF's x axis, so its +y is taken as forward.");
        }

        var legs = Legs(Limbs(), shankLength, assume);
        double middle = legs.Average(leg => leg.Points.Hip.X);
        (Back, Front) = ([.. legs.Where(leg => leg.Points.Hip.X < middle)], [.. legs.Where(leg => leg.Points.Hip.X >= middle)]);
        Torso = legs.Select(leg => leg.Hip.Link.Ancestry().AsEnumerable()).Aggregate((a, b) => a.Intersect(b)).Last().Body;
        CheckPlaces();
        if (Torso.Subtree().Skip(1).Count(link => link.Moves) - 2 * legs.Count is > 0 and var others)
        {
            assume($"{others} other joints, such as those that spread the legs, are held at zero.");
        }

        if (Torso.Parent is not null)
        {
            assume($"The torso is link {Torso.Element.Shown}. What it hangs from is left out.");
        }
    }

    /// <summary>The frame of the URDF's root in which x is forward.</summary>
    public Frame Root { get; }

    /// <summary>The first link of the torso's rigid body.</summary>
    public Link Torso { get; }

    /// <summary>One leg, or a left and a right one.</summary>
    public UrdfLeg[] Back { get; }

    public UrdfLeg[] Front { get; }

    public UrdfLeg[] All => [.. Back, .. Front];

    public UrdfLeg[] this[Leg side] => side == Leg.Back ? Back : Front;

    /// <summary>Where a side's hips are [m].</summary>
    public Vector2d Hip(Leg side) =>
        this[side].Aggregate(default(Vector2d), (sum, leg) => sum + leg.Points.Hip) / this[side].Length;

    /// <summary>How far the torso's collision shapes reach below the hips [m]; null when it has only meshes.</summary>
    public double? Belly() => Torso.Subtree(link => !link.Moves)
        .SelectMany(link => Bodies.Reaches(link, frames[link], new(0, 0, -1)))
        .Max(depth => (double?)depth + (Hip(Leg.Back).Z + Hip(Leg.Front).Z) / 2);

    /// <summary>The whole robot, with each leg at these angles of the model [rad].</summary>
    public MassProperties MassAt(Func<Leg, HipKnee> angles)
    {
        Dictionary<Link, double> joints = [];
        foreach (var (side, leg) in Enum.GetValues<Leg>().SelectMany(side => this[side], (side, leg) => (side, leg)))
        {
            joints[leg.Hip.Link] = leg.Hip.Sign * (angles(side).Hip - leg.Offset.Hip);
            joints[leg.Knee.Link] = leg.Knee.Sign * (angles(side).Knee - leg.Offset.Knee);
        }

        return Bodies.Combined(Torso.Subtree(), model.Frames(Root, joints));
    }

    public InputException Misfit(string reason, UrdfElement? place = null) =>
        (place ?? model.Element)
            .Error($"the robot does not fit the model, a rigid torso on a back and a front two-link leg: {reason}");

    private static bool AreAlike(UrdfLeg a, UrdfLeg b) =>
        Math.Abs(a.Thigh - b.Thigh) <= Alike * a.Thigh && Math.Abs(a.Shank - b.Shank) <= Alike * a.Shank;

    private PitchJoint? AsPitch(Link link) =>
        link.Turns && frames[link].Turn(link.Axis).V is (> 0.97 or < -0.97) and var along ? new(link, Math.Sign(along)) : null;

    /// <summary>The chains of two or more pitch joints, each to its last one, without the joints that carry them all.</summary>
    private List<PitchJoint[]> Limbs()
    {
        var chains = model.Root.Subtree()
            .Where(link => AsPitch(link) is not null && !link.Subtree().Skip(1).Any(below => AsPitch(below) is not null))
            .Select(link => link.Ancestry().Select(AsPitch).OfType<PitchJoint>().ToArray())
            .ToList();
        int shared = chains.Count < 2 ? 0 : chains.Min(chain => chain.AsSpan().CommonPrefixLength(chains[0]));
        return [.. chains.Select(chain => chain[shared..]).Where(chain => chain.Length >= 2)];
    }

    private List<UrdfLeg> Legs(List<PitchJoint[]> limbs, double? shankLength, Action<string> assume)
    {
        // A limb that is no leg is a fault, unless four others are: then it is an arm or a neck.
        List<UrdfLeg> legs = [];
        InputException? fault = null;
        foreach (var limb in limbs)
        {
            try
            {
                legs.Add(Measure(limb, shankLength));
            }
            catch (InputException error)
            {
                fault ??= error;
            }
        }

        var alike = legs.Select(leg => legs.FindAll(other => AreAlike(leg, other))).MaxBy(group => group.Count) ?? [];
        if (alike.Count != 4 && (alike.Count, limbs.Count) != (2, 2))
        {
            throw fault ?? (legs.Find(leg => !alike.Contains(leg)) is { } odd
                ? Misfit($"thigh and shank are {Lengths(alike[0])} on one leg, {Lengths(odd)} on another", odd.Knee.Element)
                : Misfit($"it has {alike.Count} legs with a hip and a knee that turn about the sideways axis, not 2 or 4"));
        }

        if (limbs.Count > alike.Count)
        {
            assume($"Limbs unlike the legs ({limbs.Count - alike.Count}) are carried as a load.");
        }

        return alike;

        static string Lengths(UrdfLeg leg) => $"{leg.Thigh:g4} and {leg.Shank:g4} m";
    }

    private UrdfLeg Measure(PitchJoint[] limb, double? shankLength)
    {
        if (limb is not [var hip, var knee])
        {
            string names = string.Join(", ", limb.Select(joint => joint.Element.Shown));
            throw Misfit(
                $"a limb has {limb.Length} pitch joints ({names}), and the model has no ankle, wheel or spine", limb[^1].Element);
        }

        Vector2d top = frames[hip.Link].Origin.Sagittal(), middle = frames[knee.Link].Origin.Sagittal();
        var between = knee.Link.Ancestry().SkipWhile(link => link != hip.Link).Concat(knee.Link.Subtree());
        if (between.FirstOrDefault(link => link.JointType == "prismatic" || link.Joint!.Optional("mimic") is not null) is { } odd)
        {
            throw Misfit(
                $"joint {odd.Joint!.Shown} slides or mimics another, but a leg has two driven revolute joints", odd.Joint);
        }

        if ((middle - top).Length < 1e-3)
        {
            throw Misfit(
                $"joints {hip.Element.Shown} and {knee.Element.Shown} share an axis, so there is no thigh", knee.Element);
        }

        var shank = Foot(knee.Link) - middle ?? (shankLength is not null ? middle - top : throw knee.Element.Error(
            $"nothing marks the foot below joint {knee.Element.Shown}: fix a foot link to it, or give --shank-length"));
        return new(hip, knee, new(top, middle, middle + (shankLength ?? shank.Length) / shank.Length * shank));
    }

    /// <summary>The farthest link below the knee; failing that, the far end of the shank's collision shapes.</summary>
    private Vector2d? Foot(Link shank)
    {
        var knee = frames[shank].Origin;
        var farthest =
            shank.Subtree().Select(link => frames[link].Origin.Sagittal()).MaxBy(point => (point - knee.Sagittal()).Length);
        if ((farthest - knee.Sagittal()).Length > 0.2 * (knee - frames[shank.Parent!.Body].Origin).Sagittal().Length + 1e-3)
        {
            return farthest;
        }

        var toward = shank.Element.All("collision").Select(shape => (frames[shank] * Frame.Of(shape)).Origin - knee)
            .Select(offset => offset with { V = 0 }).DefaultIfEmpty().MaxBy(offset => offset.Length);
        return toward.Length > 1e-3 && Bodies.Reaches(shank, frames[shank], toward.Unit).Max(reach => (double?)reach) is { } end
            ? (knee + (end - knee.Dot(toward.Unit)) * toward.Unit).Sagittal()
            : null;
    }

    private void CheckPlaces()
    {
        double reach = Front[0].Thigh + Front[0].Shank;
        if (Back.Length == 0 || Hip(Leg.Front).X - Hip(Leg.Back).X < 0.1 * reach)
        {
            throw Misfit("its legs stand side by side, not one behind the other");
        }

        if (Back.Length != Front.Length
            || Enum.GetValues<Leg>().Any(side => (this[side][0].Points.Hip - Hip(side)).Length > Alike * reach))
        {
            throw Misfit("its legs are not left and right pairs");
        }

        if (Math.Abs(Hip(Leg.Front).Z - Hip(Leg.Back).Z) > 0.1 * (Hip(Leg.Front).X - Hip(Leg.Back).X))
        {
            throw Misfit("its back and front hips are not level");
        }
    }
}
