using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Planning.Numerics;

/// <summary>
/// A value with its derivatives by the sixteen <see cref="Quantity"/> values of one instant. The derivatives only steer the
/// solver, so single precision serves, and they fit two registers.
/// </summary>
internal readonly struct Dual(double value, Vector256<float> low, Vector256<float> high)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector256<float> Low = low;
    public readonly Vector256<float> High = high;
    public readonly double Value = value;

    [MethodImpl(Inline)]
    public static implicit operator Dual(double constant) => new(constant, default, default);

    [MethodImpl(Inline)]
    public static Dual operator +(in Dual a, in Dual b) => new(a.Value + b.Value, a.Low + b.Low, a.High + b.High);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a, in Dual b) => new(a.Value - b.Value, a.Low - b.Low, a.High - b.High);

    [MethodImpl(Inline)]
    public static Dual operator +(in Dual a, double k) => new(a.Value + k, a.Low, a.High);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a, double k) => new(a.Value - k, a.Low, a.High);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a) => new(-a.Value, -a.Low, -a.High);

    [MethodImpl(Inline)]
    public static Dual operator *(double k, in Dual a) => a.Apply(k * a.Value, k);

    [MethodImpl(Inline)]
    public static Dual operator *(in Dual a, in Dual b) => new(
        a.Value * b.Value, (float)b.Value * a.Low + (float)a.Value * b.Low, (float)b.Value * a.High + (float)a.Value * b.High);

    [MethodImpl(Inline)]
    public static Dual Of(Quantity quantity, double value)
    {
        var (indices, wanted, one) = (Vector256<float>.Indices, Vector256.Create((float)quantity), Vector256<float>.One);
        return new(
            value, Vector256.Equals(indices, wanted) & one, Vector256.Equals(indices + Vector256.Create(8f), wanted) & one);
    }

    /// <summary>A function of this value, from its result and its derivative.</summary>
    [MethodImpl(Inline)]
    public Dual Apply(double result, double derivative) => new(result, (float)derivative * Low, (float)derivative * High);

    [MethodImpl(Inline)]
    public Dual Inverse() => Apply(1 / Value, -1 / (Value * Value));

    [MethodImpl(Inline)]
    public Dual Sqrt() => Apply(Math.Sqrt(Value), 0.5 / Math.Sqrt(Value));
}

/// <summary>A <see cref="Vector2d"/> of duals.</summary>
internal readonly struct DualVector(in Dual x, in Dual z)
{
    public readonly Dual X = x;
    public readonly Dual Z = z;

    public Vector2d Value => new(X.Value, Z.Value);

    public static DualVector operator +(in DualVector a, in DualVector b) => new(a.X + b.X, a.Z + b.Z);

    public static DualVector operator -(in DualVector a, in DualVector b) => new(a.X - b.X, a.Z - b.Z);

    public static DualVector operator *(double k, in DualVector a) => new(k * a.X, k * a.Z);

    public static DualVector operator *(in Dual k, in DualVector a) => new(k * a.X, k * a.Z);

    /// <summary>The unit vector (-sin a, -cos a): straight down, turned about +y.</summary>
    public static DualVector Down(in Dual angle)
    {
        var (sin, cos) = Math.SinCos(angle.Value);
        return new(angle.Apply(-sin, -cos), angle.Apply(-cos, sin));
    }

    /// <summary>A quarter turn that takes +x to +z.</summary>
    public DualVector Normal() => new(-Z, X);

    public Dual Dot(in DualVector other) => X * other.X + Z * other.Z;

    public Dual Dot(Vector2d other) => other.X * X + other.Z * Z;

    /// <summary>Moment about +y of a force applied at this offset: z fx - x fz.</summary>
    public Dual Wedge(in DualVector force) => Z * force.X - X * force.Z;
}
