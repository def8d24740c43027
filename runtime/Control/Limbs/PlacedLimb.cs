namespace Jerboa.Control;

/// <summary>A limb in one posture. Points are offsets from the torso's origin, along the world's axes [m].</summary>
/// <param name="Pivot">On the abduction axis.</param>
/// <param name="Hip">On the hip's axis.</param>
/// <param name="Knee">On the knee's axis.</param>
/// <param name="Foot">The foot's centre.</param>
internal readonly record struct PlacedLimb(Xyz Pivot, Xyz Hip, Xyz Knee, Xyz Foot)
{
    /// <summary>The abduction axis.</summary>
    public required Xyz Forward { get; init; }

    /// <summary>The axis of hip and knee.</summary>
    public required Xyz Across { get; init; }

    /// <summary>Keeps <see cref="Rates"/> finite where abduction cannot move the foot sideways [m^2].</summary>
    public required double Damping { get; init; }

    /// <summary>From hip to foot [m].</summary>
    public double Length => (Foot - Hip).Length;

    /// <summary>The limb with its foot taken at the point that touches ground of a unit normal.</summary>
    public PlacedLimb Touching(Xyz normal, double radius) => this with { Foot = Foot - radius * normal };

    /// <summary>A column of J: the foot's velocity [m/s] when one joint turns at 1 rad/s.</summary>
    public Xyz Column(int joint) => joint switch
    {
        LimbJoint.Abduction => Forward.Cross(Foot - Pivot),
        LimbJoint.Hip => Across.Cross(Foot - Hip),
        _ => Across.Cross(Foot - Knee),
    };

    /// <summary>J dq [m/s].</summary>
    public Xyz FootVelocity(LimbJoints rates) =>
        rates.Abduction * Column(LimbJoint.Abduction) + rates.Hip * Column(LimbJoint.Hip) + rates.Knee * Column(LimbJoint.Knee);

    /// <summary>A column of -J^-T: the ground's force [N] that one joint holds with 1 N m and the others with none.</summary>
    public Xyz UnitForce(int joint)
    {
        var normal = Column((joint + 1) % LimbJoints.Count).Cross(Column((joint + 2) % LimbJoints.Count));
        return -1 / Column(joint).Dot(normal) * normal;
    }

    /// <summary>How the shank turns relative to the torso [rad/s].</summary>
    public Xyz ShankSpin(LimbJoints rates) => rates.Abduction * Forward + (rates.Hip + rates.Knee) * Across;

    /// <summary>The rates [rad/s] that keep the foot still under a torso that moves [m/s, rad/s].</summary>
    public LimbJoints RatesUnder(in Vector6 torso) => Rates(-torso.At(Foot));

    /// <summary>The inverse of <see cref="FootVelocity"/>. Only abduction moves the foot out of the leg's plane.</summary>
    public LimbJoints Rates(Xyz footVelocity)
    {
        double sideways = Column(LimbJoint.Abduction).Dot(Across);
        double abduction = footVelocity.Dot(Across) * sideways / (sideways * sideways + Damping);
        Xyz rest = footVelocity - abduction * Column(LimbJoint.Abduction);
        Xyz hip = Column(LimbJoint.Hip), knee = Column(LimbJoint.Knee);
        double determinant = hip.Cross(knee).Dot(Across);
        return new(abduction, rest.Cross(knee).Dot(Across) / determinant, hip.Cross(rest).Dot(Across) / determinant);
    }
}
