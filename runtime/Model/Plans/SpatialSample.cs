namespace Jerboa;

/// <summary>One motor's angle [rad], rate [rad/s] and torque [N m].</summary>
internal readonly record struct MotorSample(double Angle, double Rate, double Torque);

/// <summary>One of a quadruped's four legs at an instant.</summary>
internal readonly record struct LimbSample(bool Contact, MotorSample Abduction, MotorSample Hip, MotorSample Knee);

/// <summary>
/// What a twelve-joint run adds to a <see cref="Sample"/>. The torso turns by its heading about z, then by its roll about x, then
/// by its pitch about y; so a flip passes no singularity.
/// </summary>
/// <param name="Y">Of the point midway between the hips, to the left of the centre line [m].</param>
/// <param name="Roll">[rad]</param>
/// <param name="Heading">[rad]</param>
internal readonly record struct SpatialSample(double Y, double Roll, double Heading)
{
    /// <summary>[m/s]</summary>
    public double Vy { get; init; }

    /// <summary>About the torso's x [rad/s].</summary>
    public double RollRate { get; init; }

    /// <summary>About the torso's z [rad/s].</summary>
    public double YawRate { get; init; }

    public PerFoot<LimbSample> Limbs { get; init; }

    /// <summary>All eighteen coordinates, with the pose of the sample that it belongs to.</summary>
    public SpatialCoordinates Posture(Pose pose)
    {
        var posture = new SpatialCoordinates { Position = new(pose.X, Y, pose.Z), Angles = new(Heading, Roll, pose.Pitch) };
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            posture.SetJoints(foot, new(Limbs[foot].Abduction.Angle, Limbs[foot].Hip.Angle, Limbs[foot].Knee.Angle));
        }

        return posture;
    }
}

/// <summary>One value for each foot of a quadruped, in the order of its motors.</summary>
internal readonly record struct PerFoot<T>(T FrontRight, T FrontLeft, T BackRight, T BackLeft)
{
    public T this[int foot] => foot switch
    {
        0 => FrontRight,
        1 => FrontLeft,
        2 => BackRight,
        _ => BackLeft,
    };
}
