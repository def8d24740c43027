namespace Jerboa.Simulation;

/// <summary>The coordinates of an engine in 3-D.</summary>
/// <param name="Position">Of the point midway between the hips [m, world].</param>
/// <param name="Attitude">From the torso's axes to the world's.</param>
/// <param name="Joints">Only its twelve angles [rad] are read.</param>
internal readonly record struct FreePosture(Xyz Position, Rotation Attitude, SpatialCoordinates Joints)
{
    /// <summary>A point, a quaternion and the angles.</summary>
    public const int Count = FirstJoint + SpatialModel.Feet * LimbJoints.Count;

    private const int FirstJoint = 7;

    public static FreePosture Of(in SpatialCoordinates posture) => new(posture.Position, posture.Angles.Rotation, posture);

    public static FreePosture Of(double[] values)
    {
        SpatialCoordinates joints = default;
        values.AsSpan(FirstJoint).CopyTo(joints[SpatialCoordinates.FirstJoint..]);
        return new(new(values[0], values[1], values[2]), new(values[3], values[4], values[5], values[6]), joints);
    }

    public SpatialBody On(SpatialModel model) => new(model, Basis.Of(Attitude), Joints);

    /// <summary>After a time [s] at the velocities of a <see cref="SpatialBody"/>.</summary>
    public FreePosture Moved(in SpatialCoordinates velocity, double time)
    {
        var (linear, spin) = Vector6.Of(velocity);
        var joints = Joints;
        Dense.Add(joints[SpatialCoordinates.FirstJoint..], time, velocity[SpatialCoordinates.FirstJoint..]);
        return new(Position + time * linear, Rotation.About(time * spin).Times(Attitude).Normalised, joints);
    }

    public void CopyTo(Span<double> values)
    {
        var joints = Joints;
        (values[0], values[1], values[2]) = Position;
        (values[3], values[4], values[5], values[6]) = Attitude;
        joints[SpatialCoordinates.FirstJoint..].CopyTo(values[FirstJoint..]);
    }
}
