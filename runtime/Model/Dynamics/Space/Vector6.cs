using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>
/// A linear and an angular part along the world's axes: a velocity and a spin, their rates, a force and a moment, or a momentum.
/// </summary>
internal readonly record struct Vector6(Xyz Linear, Xyz Angular)
{
    public const int Count = 6;

    public double this[int index] => index < 3 ? Linear[index] : Angular[index - 3];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector6 operator +(in Vector6 a, in Vector6 b) => new(a.Linear + b.Linear, a.Angular + b.Angular);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector6 operator -(in Vector6 a, in Vector6 b) => new(a.Linear - b.Linear, a.Angular - b.Angular);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector6 operator *(double k, in Vector6 a) => new(k * a.Linear, k * a.Angular);

    public static Vector6 Of(ReadOnlySpan<double> values) =>
        new(new(values[0], values[1], values[2]), new(values[3], values[4], values[5]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector6 Unit(int index) => index < 3 ? new(Xyz.Axis(index), default) : new(default, Xyz.Axis(index - 3));

    /// <summary>A force or a momentum that acts at an offset [m], with its moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector6 Applied(Xyz offset, Xyz force) => new(force, offset.Cross(force));

    /// <summary>Of a velocity and a spin: the velocity of the point at an offset [m].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xyz At(Xyz offset) => Linear + Angular.Cross(offset);

    /// <summary>Of a force or a momentum: the same with its moment about the point at an offset [m].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector6 About(Xyz offset) => new(Linear, Angular - offset.Cross(Linear));

    /// <summary>With its angular part times a factor.</summary>
    public Vector6 Scaled(double factor) => new(Linear, factor * Angular);

    public double Dot(in Vector6 other) => Linear.Dot(other.Linear) + Angular.Dot(other.Angular);

    public void CopyTo(Span<double> values)
    {
        (values[0], values[1], values[2]) = Linear;
        (values[3], values[4], values[5]) = Angular;
    }
}
