using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// A value with its gradient by the unknowns. The gradient is stored only for the blocks of four unknowns that it depends on.
/// It lives until its tape is rewound. A constant has no tape.
/// </summary>
internal readonly unsafe struct Differentiable(Tape? tape, double value, int first, int count)
{
    public Tape? Tape { get; } = tape;

    public double Value { get; } = value;

    /// <summary>In rising order. Block i holds the unknowns from 4 i to 4 i + 3.</summary>
    public ReadOnlySpan<int> Blocks => Tape is null ? default : Tape.Blocks(first, count);

    /// <summary>Four derivatives for each of <see cref="Blocks"/>.</summary>
    public ReadOnlySpan<double> Gradient => Tape is null ? default : Tape.Gradient(first, count);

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
        for (int i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Tape is { } own)
            {
                tape = own;
                tape.Add(arguments[i], partials[i]);
            }
        }

        return tape is null ? value : tape.Keep(value);
    }

    /// <summary>A function of this value, from its value and its derivative.</summary>
    public Differentiable Apply(double value, double derivative) => Chain(value, [this], [derivative]);

    /// <summary>gradient . vector, for a vector of all unknowns that is padded to whole blocks.</summary>
    public double Dot(double[] vector)
    {
        var sum = Vector256<double>.Zero;
        fixed (double* gradient = Gradient)
        {
            double* source = gradient;
            foreach (int block in Blocks)
            {
                sum += Vector256.Load(source) * Vector256.Create(vector, Lanes.Width * block);
                source += Lanes.Width;
            }
        }

        return Lanes.Sum(sum);
    }

    private Differentiable WithValue(double other) => new(Tape, other, first, count);
}
