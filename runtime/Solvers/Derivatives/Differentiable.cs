using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// A value with its gradient by the unknowns. The gradient is stored only for the blocks of four unknowns that it depends on.
/// It lives until its tape is rewound. A constant has no tape.
/// </summary>
internal readonly unsafe struct Differentiable(Tape? tape, double value, int offset, ulong blocks)
{
    public Tape? Tape { get; } = tape;

    public double Value { get; } = value;

    /// <summary>Bit i is set when the gradient holds the unknowns from 4 i to 4 i + 3.</summary>
    public ulong Blocks { get; } = blocks;

    /// <summary>The stored blocks, in rising order.</summary>
    public ReadOnlySpan<double> Gradient =>
        Tape is null ? default : Tape.Gradient(offset, Lanes.Width * BitOperations.PopCount(Blocks));

    public static implicit operator Differentiable(double constant) => new(null, constant, 0, 0);

    public static Differentiable operator +(Differentiable a, double k) => a.WithValue(a.Value + k);

    public static Differentiable operator -(Differentiable a, double k) => a.WithValue(a.Value - k);

    public static Differentiable operator +(Differentiable a, Differentiable b) => Chain(a.Value + b.Value, [a, b], [1, 1]);

    public static Differentiable operator -(Differentiable a, Differentiable b) => Chain(a.Value - b.Value, [a, b], [1, -1]);

    public static Differentiable operator -(Differentiable a) => -1 * a;

    public static Differentiable operator *(double k, Differentiable a) => a.Apply(k * a.Value, k);

    public static Differentiable operator *(Differentiable a, Differentiable b) =>
        Chain(a.Value * b.Value, [a, b], [b.Value, a.Value]);

    public static Differentiable operator /(Differentiable a, double k) => 1 / k * a;

    public static Differentiable operator /(Differentiable a, Differentiable b) =>
        Chain(a.Value / b.Value, [a, b], [1 / b.Value, -a.Value / (b.Value * b.Value)]);

    /// <summary>A function of several values, from its value and its partial derivatives: the chain rule.</summary>
    public static Differentiable Chain(double value, ReadOnlySpan<Differentiable> arguments, ReadOnlySpan<double> partials)
    {
        Tape? tape = null;
        ulong blocks = 0;
        foreach (ref readonly var argument in arguments)
        {
            tape ??= argument.Tape;
            blocks |= argument.Blocks;
        }

        if (tape is null)
        {
            return value;
        }

        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i].AddTo(tape.Sum, partials[i]);
        }

        return new(tape, value, tape.KeepSum(blocks), blocks);
    }

    /// <summary>A function of this value, from its value and its derivative.</summary>
    public Differentiable Apply(double value, double derivative) => Chain(value, [this], [derivative]);

    /// <summary>vector += k gradient, for a vector of <see cref="Evaluation.Capacity"/> unknowns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double[] vector, double k)
    {
        var factor = Vector256.Create(k);
        fixed (double* target = vector.AsSpan(0, Evaluation.Capacity), gradient = Gradient)
        {
            double* source = gradient;
            for (ulong left = Blocks; left != 0; left &= left - 1, source += Lanes.Width)
            {
                double* block = target + Lanes.Width * BitOperations.TrailingZeroCount(left);
                (Vector256.Load(block) + factor * Vector256.Load(source)).Store(block);
            }
        }
    }

    /// <summary>gradient . vector, for a vector of <see cref="Evaluation.Capacity"/> unknowns.</summary>
    public double Dot(double[] vector)
    {
        var sum = Vector256<double>.Zero;
        fixed (double* other = vector.AsSpan(0, Evaluation.Capacity), gradient = Gradient)
        {
            double* source = gradient;
            for (ulong left = Blocks; left != 0; left &= left - 1, source += Lanes.Width)
            {
                sum += Vector256.Load(source) * Vector256.Load(other + Lanes.Width * BitOperations.TrailingZeroCount(left));
            }
        }

        return Lanes.Sum(sum);
    }

    private Differentiable WithValue(double other) => new(Tape, other, offset, Blocks);
}
