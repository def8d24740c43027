namespace Jerboa.Planning.Numerics;

/// <summary>
/// A value with its gradient over the unknowns from <see cref="First"/> up to <see cref="Past"/>; the rest of the gradient
/// is zero. It lives until its tape is rewound. A constant has no tape.
/// </summary>
internal readonly struct Form(Tape? tape, double value, int offset, int first, int past)
{
    public Tape? Tape { get; } = tape;

    public double Value { get; } = value;

    public short First { get; } = (short)first;

    public short Past { get; } = (short)past;

    public ReadOnlySpan<double> Gradient => Tape is null ? default : Tape.Gradient(offset, Past - First);

    public static implicit operator Form(double constant) => new(null, constant, 0, 0, 0);

    public static Form operator +(Form a, double k) => a.WithValue(a.Value + k);

    public static Form operator -(Form a, double k) => a.WithValue(a.Value - k);

    public static Form operator +(Form a, Form b) => Chain(a.Value + b.Value, [a, b], [1, 1]);

    public static Form operator -(Form a, Form b) => Chain(a.Value - b.Value, [a, b], [1, -1]);

    public static Form operator -(Form a) => -1 * a;

    public static Form operator *(double k, Form a) => a.Apply(k * a.Value, k);

    public static Form operator *(Form a, Form b) => Chain(a.Value * b.Value, [a, b], [b.Value, a.Value]);

    public static Form operator /(Form a, double k) => 1 / k * a;

    public static Form operator /(Form a, Form b) =>
        Chain(a.Value / b.Value, [a, b], [1 / b.Value, -a.Value / (b.Value * b.Value)]);

    /// <summary>A function of several forms, from its value and its partial derivatives: the chain rule.</summary>
    public static Form Chain(double value, ReadOnlySpan<Form> arguments, ReadOnlySpan<double> partials)
    {
        (Tape? tape, int first, int past) = (null, int.MaxValue, 0);
        foreach (ref readonly var argument in arguments)
        {
            if (argument.Tape is not null)
            {
                (tape, first, past) = (argument.Tape, Math.Min(first, argument.First), Math.Max(past, argument.Past));
            }
        }

        if (tape is null)
        {
            return value;
        }

        int offset = tape.Reserve(past - first);
        var gradient = tape.Gradient(offset, past - first);
        for (int i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Tape is not null)
            {
                Lanes.AddScaled(gradient[(arguments[i].First - first)..], partials[i], arguments[i].Gradient);
            }
        }

        return new(tape, value, offset, first, past);
    }

    /// <summary>A function of this form, from its value and its derivative.</summary>
    public Form Apply(double value, double derivative) => Chain(value, [this], [derivative]);

    private Form WithValue(double other) => new(Tape, other, offset, First, Past);
}
