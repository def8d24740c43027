namespace Jerboa;

/// <summary>A curve in space.</summary>
internal sealed record Bezier3(Bezier X, Bezier Y, Bezier Z)
{
    public Bezier this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        _ => Z,
    };

    public static Bezier3 Of(Func<int, Bezier> curveOfAxis) => new(curveOfAxis(0), curveOfAxis(1), curveOfAxis(2));

    public Xyz At(double s) => new(X.At(s), Y.At(s), Z.At(s));
}

/// <summary>One of four feet that is down for a whole phase. It rolls without slipping, and may spin about the normal.</summary>
/// <param name="Contact">Where it touches as the phase begins [m, world].</param>
/// <param name="Normal">The ground's unit normal.</param>
/// <param name="Force">The ground's, where the foot touches [N, world].</param>
internal sealed record PlantedFoot(Xyz Contact, Xyz Normal, Bezier3 Force)
{
    /// <summary>The ground's impulse as the phase begins [N s, world]. Only a touch-down has one.</summary>
    public Xyz Impulse { get; init; }
}

/// <summary>A phase of a twelve-joint robot in space. Left and right feet lift and land together.</summary>
/// <param name="Duration">[s]</param>
/// <param name="Curves">One for each of the <see cref="SpatialCoordinates"/>.</param>
/// <param name="Feet">In the order of the limbs; null for one in the air.</param>
internal sealed record SpatialPhase(double Duration, Bezier[] Curves, PlantedFoot?[] Feet)
{
    public bool IsFlight => Array.TrueForAll(Feet, foot => foot is null);

    /// <summary>
    /// The phase as a trajectory holds it. Its planar members are a side view along the world's y, with left and right as one.
    /// </summary>
    public Phase ToPhase()
    {
        var body = new BodyPath(Curves[SpatialCoordinates.X], Curves[SpatialCoordinates.Z], Curves[SpatialCoordinates.Pitch]);
        return new(Duration, body, Paired(right: 2), Paired(right: 0)) { Spatial = this };
    }

    private LegMotion Paired(int right)
    {
        var joints = new JointPath(Mean(LimbJoint.Hip), Mean(LimbJoint.Knee));
        return (Feet[right], Feet[right + 1]) is ({ } one, { } other)
            ? new Planted(0.5 * (one.Contact + other.Contact).Sagittal, one.Force.X + other.Force.X, one.Force.Z + other.Force.Z)
            {
                Joints = joints,
            }
            : new Swinging(joints.Hip, joints.Knee);

        Bezier Mean(int joint) =>
            0.5 * (Curves[SpatialCoordinates.JointOf(right, joint)] + Curves[SpatialCoordinates.JointOf(right + 1, joint)]);
    }
}
