namespace Jerboa;

/// <summary>What one leg does for a whole phase.</summary>
public abstract record LegMotion
{
    private protected LegMotion()
    {
    }
}

/// <summary>
/// The foot touches at a point [m, world] as the phase begins, and the ground pushes on it [N, world]. A point foot stays
/// there. A round one rolls on, and the force acts where it touches.
/// </summary>
public sealed record Planted(Vector2d Foot, Bezier ForceX, Bezier ForceZ) : LegMotion
{
    /// <summary>Given for a robot with a body. For massless legs the angles follow from the torso's path.</summary>
    internal JointPath? Joints { get; init; }

    /// <summary>The ground's impulse on this foot as the phase begins [N s, world]. Only a touch-down has one.</summary>
    internal Vector2d Impulse { get; init; }
}

/// <summary>The curves of a leg's joint angles [rad], or of their derivatives.</summary>
internal sealed record JointPath(Bezier Hip, Bezier Knee)
{
    public HipKnee At(double s) => new(Hip.At(s), Knee.At(s));

    public JointPath Derivative(double duration) => new(Hip.Derivative(duration), Knee.Derivative(duration));
}

/// <summary>The foot is in the air and the joints follow curves [rad].</summary>
public sealed record Swinging(Bezier Hip, Bezier Knee) : LegMotion;

/// <summary>The path of the point midway between the hips [m, world], and the pitch [rad].</summary>
public sealed record BodyPath(Bezier X, Bezier Z, Bezier Pitch)
{
    /// <summary>The pose at s in [0, 1].</summary>
    public Pose At(double s) => new(X.At(s), Z.At(s), Pitch.At(s));

    internal BodyPath Derivative(double duration) =>
        new(X.Derivative(duration), Z.Derivative(duration), Pitch.Derivative(duration));
}

/// <summary>A stretch of time [s] in which no foot lands or lifts. Every curve runs over s = t / duration.</summary>
public sealed record Phase(double Duration, BodyPath Body, LegMotion Back, LegMotion Front)
{
    /// <summary>Whether both feet are in the air.</summary>
    public bool IsFlight => Back is Swinging && Front is Swinging;

    /// <summary>The whole motion of a phase in space, of which the other members are only a side view.</summary>
    internal SpatialPhase? Spatial { get; init; }

    internal int FeetDown => (Back is Planted ? 1 : 0) + (Front is Planted ? 1 : 0);

    /// <summary>The midpoint of the feet [m, world]. Only for a double stance.</summary>
    internal Vector2d MiddleOfFeet => 0.5 * (((Planted)Back).Foot + ((Planted)Front).Foot);

    /// <summary>The motion of one leg.</summary>
    public LegMotion this[Leg leg] => leg == Leg.Back ? Back : Front;

    /// <summary>A leg's joint curves; null for a massless leg that is planted.</summary>
    internal JointPath? JointsOf(Leg leg) =>
        this[leg] is Swinging swing ? new(swing.Hip, swing.Knee) : ((Planted)this[leg]).Joints;

    /// <summary>
    /// For massless legs, the double stance whose foot forces give exactly the wrench that the path needs. The wrench fixes all
    /// but one curve: <paramref name="squeeze"/> [N], half of front less back force along the line from back foot to front foot.
    /// </summary>
    internal static Phase DoubleStance(Robot robot, double duration, BodyPath body, Vector2d back, Vector2d front, Bezier squeeze)
    {
        var acceleration = body.Derivative(duration).Derivative(duration);
        Bezier fx = robot.Mass * acceleration.X, fz = robot.Mass * (acceleration.Z + Robot.Gravity);
        Vector2d middle = 0.5 * (back + front), along = (front - back) / (front - back).Length;

        // f = F/2 -/+ (squeeze along + lift normal), and the moment about the feet's midpoint is -width lift.
        var moment = robot.PitchInertia * acceleration.Pitch + (body.Z + -middle.Z) * fx - (body.X + -middle.X) * fz;
        var lift = -1 / (front - back).Length * moment;
        Bezier dx = along.X * squeeze - along.Z * lift, dz = along.Z * squeeze + along.X * lift;
        return new(
            duration, body, new Planted(back, 0.5 * fx - dx, 0.5 * fz - dz), new Planted(front, 0.5 * fx + dx, 0.5 * fz + dz));
    }
}
