namespace Jerboa;

/// <summary>One of the two legs.</summary>
public enum Leg
{
    /// <summary>The leg at -x of the torso.</summary>
    Back,

    /// <summary>The leg at +x of the torso.</summary>
    Front,
}

internal static class Legs
{
    public static ReadOnlySpan<Leg> Both => [Leg.Back, Leg.Front];

    /// <summary>-1 for the back leg, +1 for the front.</summary>
    public static double Sign(this Leg leg) => leg == Leg.Back ? -1 : 1;

    public static Leg Other(this Leg leg) => leg == Leg.Back ? Leg.Front : Leg.Back;
}

/// <summary>Where a knee points.</summary>
public enum KneeDirection
{
    /// <summary>Toward -x; the knee angle is negative.</summary>
    Backward,

    /// <summary>Toward +x; the knee angle is positive.</summary>
    Forward,
}

/// <summary>One value for each joint of a leg: angles [rad], rates [rad/s] or torques [N m], about +y.</summary>
public readonly record struct HipKnee(double Hip, double Knee);

/// <summary>The hip, knee and foot of one leg [m], in the frame of the pose that they came from.</summary>
public readonly record struct LegPoints(Vector2d Hip, Vector2d Knee, Vector2d Foot)
{
    /// <summary>Motor torques [N m] that hold the ground's force on the foot [N]: -J^T f.</summary>
    public HipKnee Torque(Vector2d force) => new(-(Foot - Hip).Wedge(force), -(Foot - Knee).Wedge(force));

    /// <summary>The foot's velocity [m/s] that these joint rates [rad/s] alone cause: J dq.</summary>
    public Vector2d FootVelocity(HipKnee rates) => rates.Hip * Swept(Foot - Hip) + rates.Knee * Swept(Foot - Knee);

    /// <summary>The inverse of <see cref="FootVelocity"/>; not finite for a straight or fully folded leg.</summary>
    public HipKnee JointRates(Vector2d footVelocity)
    {
        Vector2d hip = Swept(Foot - Hip), knee = Swept(Foot - Knee);
        double determinant = hip.Wedge(knee);
        return new(footVelocity.Wedge(knee) / determinant, hip.Wedge(footVelocity) / determinant);
    }

    /// <summary>Velocity of a point at this offset from an axis that turns at 1 rad/s about +y.</summary>
    internal static Vector2d Swept(Vector2d offset) => new(offset.Z, -offset.X);
}
