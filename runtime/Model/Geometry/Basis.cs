using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>A frame's three unit axes, along the world's: the columns of its rotation matrix.</summary>
internal readonly record struct Basis(Xyz X, Xyz Y, Xyz Z)
{
    public static Basis World => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public static Basis Of(Rotation rotation) =>
        new(rotation.Apply(World.X), rotation.Apply(World.Y), rotation.Apply(World.Z));

    public static Basis Of(TorsoAngles angles) => World.AboutZ(angles.Heading).AboutX(angles.Roll).AboutY(angles.Pitch);

    /// <summary>A vector of the frame, along the world's axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xyz Apply(Xyz local) => local.X * X + local.Y * Y + local.Z * Z;

    /// <summary>A vector of the world, along the frame's axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xyz Local(Xyz vector) => new(vector.Dot(X), vector.Dot(Y), vector.Dot(Z));

    /// <summary>The frame turned about its own x [rad].</summary>
    public Basis AboutX(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(X, cos * Y + sin * Z, cos * Z - sin * Y);
    }

    /// <summary>The frame turned about its own y [rad].</summary>
    public Basis AboutY(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(cos * X - sin * Z, Y, cos * Z + sin * X);
    }

    /// <summary>The frame turned about its own z [rad].</summary>
    public Basis AboutZ(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(cos * X + sin * Y, cos * Y - sin * X, Z);
    }

    /// <summary>The frame after a turn [rad, world].</summary>
    public Basis Turned(Xyz turn)
    {
        var rotation = Rotation.About(turn);
        return new(rotation.Apply(X), rotation.Apply(Y), rotation.Apply(Z));
    }

    /// <summary>The turn [rad, world] that takes another frame to this one, if that is less than half a turn.</summary>
    public Xyz TurnFrom(in Basis other)
    {
        var sine = 0.5 * (other.X.Cross(X) + other.Y.Cross(Y) + other.Z.Cross(Z));
        double cosine = (other.X.Dot(X) + other.Y.Dot(Y) + other.Z.Dot(Z) - 1) / 2, size = sine.Length;
        return size > 0 ? Math.Atan2(size, cosine) / size * sine : default;
    }
}
