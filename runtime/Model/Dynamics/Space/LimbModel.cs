namespace Jerboa;

/// <summary>
/// The constants of one of a quadruped's four legs. Its mount turns about the abduction axis, and carries the thigh. With all
/// joints at zero, each link's frame has the torso's axes and lies on its own joint's axis.
/// </summary>
internal sealed class LimbModel
{
    private readonly Robot robot;
    private readonly JointModel[] joints;

    public LimbModel(Robot robot, int foot)
    {
        this.robot = robot;
        Leg = foot < 2 ? Leg.Front : Leg.Back;
        Side = foot % 2 == 0 ? -1 : 1;
        var leg = robot.Body!.Legs[Leg];
        var (abduction, mount, axisY, axisZ) = leg.Abduction!;
        var mirrored = abduction with { Range = new(-abduction.Range.Max, -abduction.Range.Min) };
        joints = [Side > 0 ? abduction : mirrored, leg.Hip, leg.Knee];
        Pivot = new(Leg.Sign() * robot.BodyLength / 2, Side * axisY, axisZ);
        HipAt = new(0, Side * (leg.FootY - axisY), -axisZ);
        KneeAt = new(0, 0, -robot.ThighLength);
        FootAt = new(leg.FootOffset, 0, -robot.ShankLength);
        FootRadius = robot.Body.FootRadius;
        Mount = MassOf(mount, Pivot with { X = 0 });
        Thigh = MassOf(leg.Thigh, Hip with { X = 0 });
        Shank = MassOf(leg.Shank, Hip with { X = 0 });
        Standing = new(0, robot.Model[Leg].Standing);

        LinkMass MassOf(LinkModel link, Xyz origin) =>
            new(link.Mass, link.Centre with { Y = Side * link.Centre.Y } - origin, link.Inertia);
    }

    /// <summary>The end of the robot that it is at.</summary>
    public Leg Leg { get; }

    /// <summary>-1 on the right, +1 on the left.</summary>
    public double Side { get; }

    /// <summary>The mount's origin, on the abduction axis [m, torso frame].</summary>
    public Xyz Pivot { get; }

    /// <summary>The thigh's origin, where the hip's axis meets the plane that the foot moves in [m, mount frame].</summary>
    public Xyz HipAt { get; }

    /// <summary>That point with no abduction [m, torso frame].</summary>
    public Xyz Hip => Pivot + HipAt;

    /// <summary>[m, thigh frame]</summary>
    public Xyz KneeAt { get; }

    /// <summary>The foot's centre [m, shank frame].</summary>
    public Xyz FootAt { get; }

    /// <summary>[m]</summary>
    public double FootRadius { get; }

    public LinkMass Mount { get; }

    public LinkMass Thigh { get; }

    public LinkMass Shank { get; }

    /// <summary>The angles [rad] with the foot under the hip, as the robot stands.</summary>
    public LimbJoints Standing { get; }

    /// <summary>By <see cref="LimbJoint"/>.</summary>
    public JointModel this[int joint] => joints[joint];

    /// <summary>The motor torques [N m] that damping and friction take at some rates [rad/s].</summary>
    public LimbJoints Loss(LimbJoints rates) =>
        new(joints[0].Loss(rates.Abduction), joints[1].Loss(rates.Hip), joints[2].Loss(rates.Knee));

    /// <summary>
    /// Inverse kinematics for a foot's centre [m, torso frame] that is below the abduction axis. The leg points at a foot that
    /// is out of its range of lengths [m].
    /// </summary>
    public LimbJoints Angles(Xyz foot, Interval lengths)
    {
        // Seen along the abduction axis, the foot is at (HipAt.Y, -depth) in the mount's frame.
        var offset = foot - Pivot;
        double depth = Math.Sqrt(Math.Max(0, offset.Y * offset.Y + offset.Z * offset.Z - HipAt.Y * HipAt.Y));
        double abduction = Math.Atan2(HipAt.Y * offset.Z + depth * offset.Y, HipAt.Y * offset.Y - depth * offset.Z);
        var reach = new Vector2d(offset.X, -depth - HipAt.Z);
        double length = Math.Max(reach.Length, Terrain.Seam);
        return new(abduction, robot.Angles(Leg, default, Hip.Sagittal + lengths.Clamp(length) / length * reach));
    }
}
