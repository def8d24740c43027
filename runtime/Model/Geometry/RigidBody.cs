namespace Jerboa;

/// <summary>
/// The point midway between the hips [m], which with massless legs is the centre of mass, and the pitch [rad, about +y: nose down
/// is positive].
/// </summary>
public readonly record struct Pose(double X, double Z, double Pitch)
{
    /// <summary>The point midway between the hips [m].</summary>
    public Vector2d Position => new(X, Z);
}

/// <summary>The rate of a <see cref="Pose"/> [m/s, rad/s].</summary>
public readonly record struct Twist(double Vx, double Vz, double PitchRate)
{
    /// <summary>Velocity of the point midway between the hips [m/s].</summary>
    public Vector2d Velocity => new(Vx, Vz);
}

/// <summary>The ground's force on the robot [N] and its moment about the centre of mass [N m, about +y].</summary>
public readonly record struct Wrench(double Fx, double Fz, double Moment)
{
    /// <summary>The force [N].</summary>
    public Vector2d Force => new(Fx, Fz);
}
