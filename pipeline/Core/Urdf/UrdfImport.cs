using System.Globalization;

namespace Jerboa.Pipeline.Urdf;

/// <summary>Values that replace the URDF's, or fill in what it cannot say. SI units.</summary>
internal sealed record UrdfOverrides
{
    public string? Name { get; init; }

    public double? Mass { get; init; }

    public double? PitchInertia { get; init; }

    public double? BodyRadius { get; init; }

    public double? ShankLength { get; init; }

    public Interval? LegLength { get; init; }

    /// <summary>Of one motor, as in a URDF: a quadruped's leg gets twice this.</summary>
    public HipKnee? MotorTorque { get; init; }

    public HipKnee? MotorSpeed { get; init; }

    public (KneeDirection Back, KneeDirection Front)? Knees { get; init; }

    public double? Friction { get; init; }
}

/// <summary>Reduces the URDF of a quadruped, or of a planar robot with a back and a front leg, to a robot file.</summary>
internal sealed class UrdfImport
{
    /// <summary>
    /// The knee's bend where no limit bounds it [rad]: short of straight, where the leg is singular, and of folded.
    /// </summary>
    private static readonly Interval FreeBend = new(0.7, 2.7);

    private readonly Anatomy anatomy;
    private readonly UrdfOverrides given;
    private readonly double thigh, shank;

    /// <exception cref="InputException">The file cannot be read, or the robot does not fit the model.</exception>
    public UrdfImport(string path, UrdfOverrides overrides)
    {
        var model = new UrdfModel(path);
        (anatomy, given) = (new(model, overrides.ShankLength, Assumptions.Add), overrides);
        (thigh, shank) = (Round(anatomy.All.Average(leg => leg.Thigh)), Round(anatomy.All.Average(leg => leg.Shank)));
        var (back, front) = given.Knees ?? (KneeOf(Leg.Back), KneeOf(Leg.Front));
        var shape = new Robot
        {
            Name = given.Name ?? (model.Element["name"] is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(path)),
            BodyLength = Round((anatomy.Hip(Leg.Front) - anatomy.Hip(Leg.Back)).Length),
            BodyRadius = given.BodyRadius ?? BodyRadius(),
            ThighLength = thigh,
            ShankLength = shank,
            BackKnee = back,
            FrontKnee = front,
            Friction = given.Friction ?? Assumed(0.7, "Friction is 0.7, as for rubber on a dry floor (--friction)."),
            Mass = 0,
            PitchInertia = 0,
            LegLength = default,
            TorqueLimit = default,
        };
        var robot = WithMass(shape with { LegLength = given.LegLength ?? LegRange(shape) });
        robot = robot with { TorqueLimit = TorqueLimit(robot), SpeedLimit = given.MotorSpeed ?? SpeedLimit() };
        Assumptions.Add("Feet are points, and the hips turn freely: compare a plan's hip angles with the robot's range.");
        Text = RobotText.Write(robot, Path.GetFileName(path), Assumptions, Warnings);
        Robot = RobotFile.Read(YamlFile.Parse($"the robot file made from {path}", Text), Warnings.Add);
    }

    public Robot Robot { get; }

    /// <summary>The commented robot file.</summary>
    public string Text { get; }

    public List<string> Assumptions { get; } = [];

    /// <summary>What is probably wrong, and must be set before a plan reaches hardware.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>To five significant digits.</summary>
    private static double Round(double value) =>
        double.Parse(value.ToString("g5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private T Assumed<T>(T value, string assumption)
    {
        Assumptions.Add(assumption);
        return value;
    }

    private KneeDirection KneeOf(Leg side) => KneesOf(side) switch
    {
        [] =>
            Assumed(KneeDirection.Backward, $"The {Spelling.Of(side)} knee can bend either way, and points backward (--knees)."),
        [var one] => one,
        _ => throw anatomy.Misfit(
            $"its left and right {Spelling.Of(side)} knees bend opposite ways", anatomy[side][0].Knee.Element),
    };

    private List<KneeDirection> KneesOf(Leg side) =>
        [.. anatomy[side].Select(leg => leg.KneePoints).OfType<KneeDirection>().Distinct()];

    private double BodyRadius() => anatomy.Belly() is > 0 and var depth
        ? Assumed(Round(depth), "The body radius is the depth of the torso's collision shapes below the hips (--body-radius).")
        : Assumed(
            Round((thigh + shank) / 10),
            "The torso has no box, cylinder or sphere, so its radius is a tenth of the leg (--body-radius).");

    /// <summary>The hip-to-foot distances that every knee's limits allow, rounded inward to millimetres.</summary>
    private Interval LegRange(Robot robot)
    {
        var bend = FreeBend;
        foreach (var (side, leg) in Enum.GetValues<Leg>().SelectMany(side => anatomy[side], (side, leg) => (side, leg)))
        {
            if (leg.KneeRange is { } range)
            {
                var (least, most) = robot.KneeSign(side) > 0 ? range : new(-range.Max, -range.Min);
                bend = new(Math.Max(bend.Min, least), Math.Min(bend.Max, most));
                if (bend.Width < 0.1)
                {
                    throw anatomy.Misfit(
                        $"the limits of joint {leg.Knee.Element.Shown} leave the leg no travel", leg.Knee.Element);
                }
            }
        }

        if (anatomy.All.Any(leg => leg.KneeRange is null))
        {
            Warnings.Add(
                "The knees have no limits, or placeholders that allow a whole turn. Check leg_length, or give --leg-length.");
        }

        Assumptions.Add(
            $"The knees bend from {bend.Min:g3} to {bend.Max:g3} rad: "
            + $"their limits, within {FreeBend.Min} to {FreeBend.Max} (--leg-length).");
        return new(Math.Ceiling(Millimetres(bend.Max)) / 1000, Math.Floor(Millimetres(bend.Min)) / 1000);

        double Millimetres(double angle) => 1000 * Math.Sqrt(thigh * thigh + shank * shank + 2 * thigh * shank * Math.Cos(angle));
    }

    private Robot WithMass(Robot robot)
    {
        double height = robot.LegLength.Clamp(0.7 * (thigh + shank));
        var whole = anatomy.MassAt(side => robot.Angles(side, new(0, height, 0), robot.HipPosition(side, default)));
        if (!(whole.Mass > 0))
        {
            return given is { Mass: { } mass, PitchInertia: { } inertia }
                ? robot with { Mass = mass, PitchInertia = inertia }
                : throw anatomy.Torso.Element.Error(
                    "no link has a mass: add <inertial> elements, or give --mass and --pitch-inertia");
        }

        var offset = whole.Center - 0.5 * (anatomy.Hip(Leg.Back) + anatomy.Hip(Leg.Front));
        if (Math.Abs(offset.X) > 0.25 * robot.BodyLength)
        {
            throw anatomy.Misfit($"its centre of mass is {Math.Abs(offset.X):g3} m from midway between the hips");
        }

        (offset.Length > 0.15 * robot.BodyLength ? Warnings : Assumptions).Add(
            "The centre of mass is midway between the hips. "
            + $"Standing, the URDF's is at x {offset.X:0.000} m, z {offset.Z:0.000} m from there.");
        Assumptions.Add(
            $"The legs' mass moves with the torso, as it is when standing {height:g3} m tall with the feet under the hips.");
        double total = given.Mass ?? whole.Mass;
        return robot with { Mass = Round(total), PitchInertia = given.PitchInertia ?? Round(whole.Inertia * total / whole.Mass) };
    }

    /// <summary>A side's legs act as one, so its limit is the weakest motor's times their number.</summary>
    private HipKnee TorqueLimit(Robot robot)
    {
        // Legged robots have 0.5 to 1.5 times this on each side: the moment of their weight at the end of a straight leg.
        double typical = robot.Weight * (thigh + shank);
        int motors = anatomy.Back.Length;
        if (motors == 2)
        {
            Assumptions.Add("Left and right legs act as one, so each torque limit is twice one motor's.");
        }

        return new(Limit("hip", given.MotorTorque?.Hip, leg => leg.Hip), Limit("knee", given.MotorTorque?.Knee, leg => leg.Knee));

        double Limit(string name, double? motor, Func<UrdfLeg, PitchJoint> joint)
        {
            double effort = motor ?? anatomy.All.Min(leg => joint(leg).Effort);
            if (motor is not null || effort > 0 && effort < (effort >= 1000 ? 2 : 10) * typical)
            {
                return Round(motors * effort);
            }

            string found = effort > 0 ? $"of {effort:g6} N m is a placeholder" : "is missing";
            Warnings.Add(
                $"The URDF's {name} torque limit {found}. "
                + $"{typical / 2:g3} N m is a GUESS from the robot's size: give --motor-torque.");
            return Round(typical / 2);
        }
    }

    private HipKnee? SpeedLimit()
    {
        const double Implausible = 500;
        var speed = new HipKnee(anatomy.All.Min(leg => leg.Hip.Velocity), anatomy.All.Min(leg => leg.Knee.Velocity));
        if (speed is { Hip: > 0 and < Implausible, Knee: > 0 and < Implausible })
        {
            return speed;
        }

        Warnings.Add(
            $"The URDF's speed limits (hip {speed.Hip:g6}, knee {speed.Knee:g6} rad/s) "
            + "are missing or placeholders: give --motor-speed.");
        var known = new HipKnee(Known(speed.Hip), Known(speed.Knee));
        return known == new HipKnee(Robot.DefaultSpeedLimit, Robot.DefaultSpeedLimit) ? null : known;

        static double Known(double limit) => limit is > 0 and < Implausible ? limit : Robot.DefaultSpeedLimit;
    }
}
