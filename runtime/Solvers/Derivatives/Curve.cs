namespace Jerboa.Solvers;

/// <summary>A Bezier curve whose control points depend on the unknowns.</summary>
internal readonly struct Curve(Tape tape, int degree)
{
    private readonly ArraySegment<Differentiable> points = tape.Points(degree + 1);

    public int Degree => points.Count - 1;

    public Span<Differentiable> Points => points.AsSpan();

    public ref Differentiable this[Index index] => ref Points[index];

    public static Curve Of(Tape tape, params ReadOnlySpan<Differentiable> points)
    {
        var curve = new Curve(tape, points.Length - 1);
        points.CopyTo(curve.Points);
        return curve;
    }

    /// <summary>
    /// A curve like a guess, whose control points are new unknowns, but for some at each end that the caller sets.
    /// </summary>
    public static Curve Ask(Evaluation evaluation, Bezier guess, int setAtStart, int setAtEnd, double scale)
    {
        var curve = new Curve(evaluation.Tape, guess.Degree);
        for (int i = setAtStart; i <= guess.Degree - setAtEnd; i++)
        {
            curve[i] = evaluation.Unknown(guess.Coefficients[i], scale);
        }

        return curve;
    }

    /// <summary>Sets the first two control points from a value and its rate in time.</summary>
    public void SetStart(Differentiable value, Differentiable rate, Differentiable duration) =>
        (this[0], this[1]) = (value, Ahead(value, rate, duration, 1));

    /// <summary>Sets the last two control points from a value and its rate in time.</summary>
    public void SetEnd(Differentiable value, Differentiable rate, Differentiable duration) =>
        (this[^1], this[^2]) = (value, Ahead(value, rate, duration, -1));

    public double ValueAt(GridPoint node)
    {
        var weights = node.Bernstein(Degree);
        var all = Points;
        double sum = 0;
        for (int i = 0; i < all.Length; i++)
        {
            sum += weights[i] * all[i].Value;
        }

        return sum;
    }

    public Differentiable At(GridPoint node) => Differentiable.Chain(ValueAt(node), Points, node.Bernstein(Degree));

    public Curve Derivative(Differentiable duration)
    {
        if (Degree == 0)
        {
            return Of(tape, 0);
        }

        var rate = new Curve(tape, Degree - 1);
        double k = Degree / duration.Value;
        for (int i = 0; i < Degree; i++)
        {
            double value = k * (this[i + 1].Value - this[i].Value);
            rate[i] = Differentiable.Chain(value, [this[i + 1], this[i], duration], [k, -k, -value / duration.Value]);
        }

        return rate;
    }

    public Bezier ToBezier()
    {
        Span<double> values = stackalloc double[points.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[i].Value;
        }

        return new(values);
    }

    private Differentiable Ahead(Differentiable value, Differentiable rate, Differentiable duration, double way)
    {
        double k = way / Degree;
        return Differentiable.Chain(
            value.Value + k * rate.Value * duration.Value, [value, rate, duration], [1, k * duration.Value, k * rate.Value]);
    }
}
