namespace Jerboa.Control;

/// <summary>
/// A leg that the controller drives by itself: one of a quadruped's four, or one of the two planar legs when left and right
/// are commanded as one. Estimator and laws work limb by limb, so they serve both kinds of robot.
/// </summary>
internal sealed class Limb
{
    public const int MostLimbs = Quadruped.Feet;

    /// <summary>Abduction hardly moves a foot sideways that is within this share of a leg of being level with its axis.</summary>
    private const double LevelWithAxis = 0.1;

    /// <summary>Keeps the direction of a foot at its hip finite [m].</summary>
    private const double ShortestReach = 1e-9;

    private readonly Robot robot;
    private readonly JointModel?[] joints;
    private readonly Xyz pivot;

    private Limb(Robot robot, int index, Leg leg, double side)
    {
        this.robot = robot;
        Index = index;
        Leg = leg;
        Side = side;
        var planar = robot.Model[leg];
        if (side == 0)
        {
            joints = [null, planar.Hip, planar.Knee];
            pivot = Hip = planar.HipAt.InSpace();
            return;
        }

        var model = robot.Body!.Legs[leg];
        var (_, _, axisY, axisZ) = model.Abduction!;
        joints = [Quadruped.AbductionOf(model, side), model.Hip, model.Knee];
        pivot = new(planar.HipAt.X, side * axisY, axisZ);
        Hip = planar.HipAt.InSpace(side * model.FootY);
    }

    /// <summary>Its place among the robot's limbs: front before back, and right before left.</summary>
    public int Index { get; }

    /// <summary>The planar leg that it is, or is half of.</summary>
    public Leg Leg { get; }

    /// <summary>-1 on the right, +1 on the left, and 0 for a planar limb.</summary>
    public double Side { get; }

    public bool IsPlanar => Side == 0;

    /// <summary>Its part of the planar leg's masses, forces and torques.</summary>
    public double Share => IsPlanar ? 1 : Quadruped.SideShare;

    /// <summary>Where the hip's axis meets the plane that the foot moves in, with no abduction [m, torso frame].</summary>
    public Xyz Hip { get; }

    /// <summary>A <see cref="LimbJoint"/>; null for the abduction of a planar limb.</summary>
    public JointModel? this[int joint] => joints[joint];

    private double Damping => Math.Pow(LevelWithAxis * robot.LegLength.Max, 2);

    public static Limb[] Planar(Robot robot) => [new(robot, 0, Leg.Front, 0), new(robot, 1, Leg.Back, 0)];

    /// <summary>The four limbs of a robot with abduction joints; none for any other.</summary>
    public static Limb[] Spatial(Robot robot) => robot.Body is { HasAbduction: true }
        ? [.. Enumerable.Range(0, Quadruped.Feet)
            .Select(foot => new Limb(robot, foot, Quadruped.LegOf(foot), Quadruped.SideOf(foot)))]
        : [];

    /// <summary>Of a <see cref="LimbJoint"/>, as messages spell it.</summary>
    public string NameOf(int joint) =>
        IsPlanar ? Joint.Names[Joint.HipOf(Leg) + joint - LimbJoint.Hip] : Quadruped.Names[Quadruped.MotorOf(Index, joint)];

    /// <summary>Forward kinematics, under a torso in an attitude.</summary>
    public PlacedLimb Place(Rotation attitude, LimbJoints angles)
    {
        var (_, knee, foot) = robot.Points(Leg, default, angles.Sagittal);
        var abducted = attitude.Times(Rotation.About(new(angles.Abduction, 0, 0)));
        var origin = attitude.Apply(pivot);
        return new(origin, InWorld(Hip), InWorld(knee.InSpace(Hip.Y)), InWorld(foot.InSpace(Hip.Y)))
        {
            Forward = attitude.Apply(new(1, 0, 0)),
            Across = abducted.Apply(new(0, 1, 0)),
            Damping = Damping,
        };

        Xyz InWorld(Xyz point) => origin + abducted.Apply(point - pivot);
    }

    /// <summary>Inverse kinematics for a foot's centre [m, torso frame], to first order in the abduction.</summary>
    public LimbJoints Angles(Xyz foot)
    {
        double depth = pivot.Z - foot.Z;
        double abduction = IsPlanar ? 0 : (foot.Y - Hip.Y) * depth / (depth * depth + Damping);
        var inPlane = pivot + Rotation.About(new(-abduction, 0, 0)).Apply(foot - pivot);
        var reach = (inPlane - Hip).Sagittal;
        double length = Math.Max(reach.Length, ShortestReach);
        return new(abduction, robot.Angles(Leg, default, Hip.Sagittal + robot.LegLength.Clamp(length) / length * reach));
    }
}
