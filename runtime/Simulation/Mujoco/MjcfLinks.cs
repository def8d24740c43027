using System.Globalization;
using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>
/// The robot's tree of links as lines of MJCF. Every frame lies in the centre plane, as in the robot file, and the joints come in
/// the order of the drives.
/// </summary>
internal static class MjcfLinks
{
    public const string TorsoName = "torso";

    // MuJoCo refuses inertias that break the triangle inequality by any rounding, so the least is raised by this share more.
    private const double InertiaRounding = 1e-9;

    /// <summary>Adding zero turns -0 into 0.</summary>
    public static string Numbers(params ReadOnlySpan<double> values) =>
        string.Join(' ', values.ToArray().Select(value => (value + 0).ToString(CultureInfo.InvariantCulture)));

    public static string NameOf(Drive drive) => drive.Name.Replace(' ', '_');

    /// <summary>Of the link that a <see cref="LimbJoint"/> turns. The side is 0 in the centre plane.</summary>
    public static string BodyName(Leg leg, int side, int joint)
    {
        string where = side switch { < 0 => "_right", > 0 => "_left", _ => "" };
        string link = joint switch { LimbJoint.Abduction => "mount", LimbJoint.Hip => "thigh", _ => "shank" };
        return $"{Spelling.Of(leg)}{where}_{link}";
    }

    public static IEnumerable<string> Element(string tag, string[] inside) =>
        [tag, .. inside.Select(line => $"  {line}"), "</body>"];

    public static IEnumerable<string> Torso(MujocoScene scene, Drive[] drives)
    {
        string[] joints = scene.IsFree
            ? ["""<freejoint name="torso"/>"""]
            :
            [
                """<joint name="x" type="slide" axis="1 0 0"/>""",
                """<joint name="z" type="slide" axis="0 0 1"/>""",
                """<joint name="pitch"/>""",
            ];
        var legs = scene.IsFree
            ? drives.Chunk(Quadruped.MotorsPerLeg).SelectMany((motors, foot) => Mount(scene, foot, motors))
            : drives.Chunk(2).SelectMany((motors, leg) => Thigh(scene, (Leg)leg, side: 0, hip: motors[0], knee: motors[1]));
        return Element($"""<body name="{TorsoName}">""",
        [
            .. joints,
            Inertial(scene.World.Body.Torso, count: 1, side: scene.IsFree ? 1 : 0),
            """<site name="imu"/>""",
            .. Geoms(scene, TorsoName),
            .. legs,
        ]);
    }

    private static IEnumerable<string> Mount(MujocoScene scene, int foot, Drive[] motors)
    {
        var leg = Quadruped.LegOf(foot);
        int side = (int)Quadruped.SideOf(foot);
        var abduction = scene.World.Body.Legs[leg].Abduction!;
        string name = BodyName(leg, side, LimbJoint.Abduction);
        return Element(BodyTag(name, scene.World.Robot.Model[leg].HipAt),
        [
            Hinge(motors[LimbJoint.Abduction], $" axis=\"1 0 0\" pos=\"{Numbers(0, side * abduction.AxisY, abduction.AxisZ)}\""),
            Inertial(abduction.Link, count: 1, side),
            .. Geoms(scene, name),
            .. Thigh(scene, leg, side, motors[LimbJoint.Hip], motors[LimbJoint.Knee]),
        ]);
    }

    /// <summary>In the centre plane, where the side is 0, one leg stands for those of both sides.</summary>
    private static IEnumerable<string> Thigh(MujocoScene scene, Leg leg, int side, Drive hip, Drive knee)
    {
        var body = scene.World.Body;
        var planar = scene.World.Robot.Model[leg];
        int count = side == 0 ? body.Sides : 1;
        string upper = BodyName(leg, side, LimbJoint.Hip), lower = BodyName(leg, side, LimbJoint.Knee);
        var shank = Element(BodyTag(lower, planar.KneeAt),
        [
            Hinge(knee),
            Inertial(body.Legs[leg].Shank, count, side),
            .. Geoms(scene, lower),
        ]);
        return Element(BodyTag(upper, side == 0 ? planar.HipAt : default),
        [
            Hinge(hip),
            Inertial(body.Legs[leg].Thigh, count, side),
            .. Geoms(scene, upper),
            .. shank,
        ]);
    }

    private static string BodyTag(string name, Vector2d at) => $"""<body name="{name}" pos="{Numbers(at.X, 0, at.Z)}">""";

    private static string Hinge(Drive drive, string placement = "")
    {
        var (range, _, rotor, damping, friction) = drive.Model;
        string stops = double.IsFinite(range.Width) ? $" limited=\"true\" range=\"{Numbers(range.Min, range.Max)}\"" : "";
        return $"""<joint name="{NameOf(drive)}"{placement}{stops} armature="{Numbers(rotor)}" """
            + $"""damping="{Numbers(damping)}" frictionloss="{Numbers(friction)}"/>""";
    }

    /// <summary>In the plane only the inertia about y counts.</summary>
    private static string Inertial(LinkModel link, int count, int side)
    {
        var (x, y, z) = count * (side == 0 ? new(link.Inertia.Y, link.Inertia.Y, link.Inertia.Y) : link.Inertia);
        double[] sorted = [.. new[] { x, y, z }.Order()];
        double least = Math.Max(sorted[0], (1 + InertiaRounding) * sorted[2] - sorted[1]);
        return $"""<inertial pos="{Numbers(link.Centre.X, side * link.Centre.Y, link.Centre.Z)}" """
            + $"""mass="{Numbers(count * link.Mass)}" """
            + $"""diaginertia="{Numbers(Math.Max(x, least), Math.Max(y, least), Math.Max(z, least))}"/>""";
    }

    /// <summary>The user values are 1 + its index among the scene's geoms, and 1 + its index among the feet.</summary>
    private static IEnumerable<string> Geoms(MujocoScene scene, string body) =>
        scene.Geoms.Index().Where(entry => entry.Item.Body == body).Select(entry =>
        {
            var (index, geom) = entry;
            var (from, to, radius) = geom.Rod;
            string place = (to - from).Length < scene.Thinnest
                ? $"pos=\"{Numbers(from.X, from.Y, from.Z)}\""
                : $"type=\"capsule\" fromto=\"{Numbers(from.X, from.Y, from.Z, to.X, to.Y, to.Z)}\"";
            string type = scene.World.Space is null ? "" : $" contype=\"{PlatformFilter.TypeOf(geom, index)}\"";
            return $"""<geom name="{geom.Name}" {place} size="{Numbers(scene.RadiusOf(radius))}"{type} """
                + $"""user="{1 + index} {(geom.Foot is { } foot ? 1 + foot : 0)}"/>""";
        });
}
