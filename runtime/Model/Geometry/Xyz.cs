using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>A vector in space: x forward, y left, z up.</summary>
public readonly record struct Xyz(double X, double Y, double Z)
{
    internal double Length => Math.Sqrt(Dot(this));

    /// <summary>Its part in the plane of the jump.</summary>
    internal Vector2d Sagittal => new(X, Z);

    /// <summary>Its part along x (0), y (1) or z (2).</summary>
    internal double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        _ => Z,
    };

    /// <summary>Sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Xyz operator +(Xyz a, Xyz b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Xyz operator -(Xyz a, Xyz b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Opposite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Xyz operator -(Xyz a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>Scaled vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Xyz operator *(double k, Xyz a) => new(k * a.X, k * a.Y, k * a.Z);

    /// <summary>The unit vector along x (0), y (1) or z (2).</summary>
    internal static Xyz Axis(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>Cramer's rule: the multiples of three vectors that add up to a fourth.</summary>
    internal static Xyz Solve(Xyz a, Xyz b, Xyz c, Xyz sum) =>
        1 / a.Dot(b.Cross(c)) * new Xyz(sum.Dot(b.Cross(c)), sum.Dot(c.Cross(a)), sum.Dot(a.Cross(b)));

    internal Xyz Unit() => 1 / Length * this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Xyz other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Xyz Cross(Xyz other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}
