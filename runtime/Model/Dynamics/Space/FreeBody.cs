using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>The torso in space, along the world's axes.</summary>
/// <param name="Position">Of the point midway between the hips [m].</param>
/// <param name="Attitude">Its axes.</param>
/// <param name="Velocity">Of that point, and the spin [m/s, rad/s].</param>
/// <param name="Acceleration">Their rates [m/s^2, rad/s^2].</param>
internal readonly record struct FreeBody(Xyz Position, Basis Attitude, Vector6 Velocity = default, Vector6 Acceleration = default)
{
    public static FreeBody Of(in SpatialMovement movement) => Of(movement, AngleAxes.Of(movement.Posture.Angles));

    /// <summary>The same, when the axes of the posture's angles are known.</summary>
    public static FreeBody Of(in SpatialMovement movement, in AngleAxes axes)
    {
        var rates = movement.Rates.Angles;
        Xyz turning = new(0, 0, rates.Heading), rolling = rates.Roll * axes.Roll, pitching = rates.Pitch * axes.Attitude.Y;
        var carried = turning.Cross(rolling) + (turning + rolling).Cross(pitching);
        return new(
            movement.Posture.Position,
            axes.Attitude,
            new(movement.Rates.Position, turning + rolling + pitching),
            new(movement.Accelerations.Position, axes.Spin(movement.Accelerations.Angles) + carried));
    }

    /// <summary>The same with +g upward in its acceleration, which gives every link its weight.</summary>
    public FreeBody Weighed() =>
        this with { Acceleration = Acceleration with { Linear = Acceleration.Linear + new Xyz(0, 0, Robot.Gravity) } };

    /// <summary>The acceleration [m/s^2] of its point at an offset [m].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xyz AccelerationAt(Xyz offset) => Acceleration.At(offset) + Velocity.Angular.Cross(Velocity.Angular.Cross(offset));
}

/// <summary>
/// What <see cref="TorsoAngles"/> turn about: the heading about the world's z, and the pitch about the torso's y.
/// </summary>
/// <param name="Attitude">The torso's axes.</param>
/// <param name="Roll">The level line along the heading.</param>
internal readonly record struct AngleAxes(Basis Attitude, Xyz Roll)
{
    public static AngleAxes Of(TorsoAngles angles)
    {
        var headed = Basis.World.AboutZ(angles.Heading);
        return new(headed.AboutX(angles.Roll).AboutY(angles.Pitch), headed.X);
    }

    /// <summary>The spin [rad/s, world] of the angles' rates.</summary>
    public Xyz Spin(TorsoAngles rates) => new Xyz(0, 0, rates.Heading) + rates.Roll * Roll + rates.Pitch * Attitude.Y;

    /// <summary>The inverse of <see cref="Spin"/>.</summary>
    public TorsoAngles Rates(Xyz spin)
    {
        var (heading, roll, pitch) = Xyz.Solve(Basis.World.Z, Roll, Attitude.Y, spin);
        return new(heading, roll, pitch);
    }
}
