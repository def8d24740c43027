using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Planning.Refinement;

/// <summary>
/// A value with its derivatives by the 24 quantities of one instant. The derivatives only steer the solver, so single
/// precision serves, and they fit three registers.
/// </summary>
internal readonly struct Dual(double value, Vector256<float> low, Vector256<float> middle, Vector256<float> high)
{
    public const int Slots = 24;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector256<float> low = low;
    private readonly Vector256<float> middle = middle;
    private readonly Vector256<float> high = high;

    public double Value { get; } = value;

    [MethodImpl(Inline)]
    public static implicit operator Dual(double constant) => new(constant, default, default, default);

    [MethodImpl(Inline)]
    public static Dual operator +(in Dual a, in Dual b) =>
        new(a.Value + b.Value, a.low + b.low, a.middle + b.middle, a.high + b.high);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a, in Dual b) =>
        new(a.Value - b.Value, a.low - b.low, a.middle - b.middle, a.high - b.high);

    [MethodImpl(Inline)]
    public static Dual operator +(in Dual a, double k) => new(a.Value + k, a.low, a.middle, a.high);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a, double k) => new(a.Value - k, a.low, a.middle, a.high);

    [MethodImpl(Inline)]
    public static Dual operator -(in Dual a) => new(-a.Value, -a.low, -a.middle, -a.high);

    [MethodImpl(Inline)]
    public static Dual operator *(double k, in Dual a) => a.Apply(k * a.Value, k);

    [MethodImpl(Inline)]
    public static Dual operator *(in Dual a, in Dual b) => Chain(a.Value * b.Value, b.Value, a, a.Value, b);

    /// <summary>The quantity in a slot.</summary>
    [MethodImpl(Inline)]
    public static Dual Of(int slot, double value)
    {
        var offsets = Vector256.Create((float)slot) - Vector256<float>.Indices;
        return new(
            value,
            Vector256.Equals(offsets, Vector256<float>.Zero) & Vector256<float>.One,
            Vector256.Equals(offsets, Vector256.Create(8f)) & Vector256<float>.One,
            Vector256.Equals(offsets, Vector256.Create(16f)) & Vector256<float>.One);
    }

    /// <summary>A value with its derivative by each slot.</summary>
    [MethodImpl(Inline)]
    public static Dual Of(double value, ReadOnlySpan<float> derivatives) =>
        new(value, Vector256.Create(derivatives), Vector256.Create(derivatives[8..]), Vector256.Create(derivatives[16..]));

    /// <summary>A function of two values, from its result and its derivative by each.</summary>
    [MethodImpl(Inline)]
    public static Dual Chain(double result, double byA, in Dual a, double byB, in Dual b)
    {
        Vector256<float> p = Vector256.Create((float)byA), q = Vector256.Create((float)byB);
        return new(result, p * a.low + q * b.low, p * a.middle + q * b.middle, p * a.high + q * b.high);
    }

    /// <summary>A function of this value, from its result and its derivative.</summary>
    [MethodImpl(Inline)]
    public Dual Apply(double result, double derivative)
    {
        var k = Vector256.Create((float)derivative);
        return new(result, k * low, k * middle, k * high);
    }

    /// <summary>The absolute value.</summary>
    [MethodImpl(Inline)]
    public Dual Size() => Math.CopySign(1, Value) * this;

    [MethodImpl(Inline)]
    public Dual Inverse() => Apply(1 / Value, -1 / (Value * Value));

    [MethodImpl(Inline)]
    public Dual Sqrt() => Apply(Math.Sqrt(Value), 0.5 / Math.Sqrt(Value));

    [MethodImpl(Inline)]
    public void CopyDerivatives(Span<float> derivatives)
    {
        low.CopyTo(derivatives);
        middle.CopyTo(derivatives[8..]);
        high.CopyTo(derivatives[16..]);
    }
}
