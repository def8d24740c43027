namespace Jerboa.Planning.Numerics;

/// <summary>A Bezier curve whose control points depend on the unknowns.</summary>
internal readonly struct Curve(Tape tape, int degree)
{
    private readonly ArraySegment<Form> points = tape.Points(degree + 1);

    public int Degree => points.Count - 1;

    public Span<Form> Points => points.AsSpan();

    public ref Form this[Index index] => ref Points[index];

    public static Curve Of(Tape tape, params ReadOnlySpan<Form> points)
    {
        var curve = new Curve(tape, points.Length - 1);
        points.CopyTo(curve.Points);
        return curve;
    }

    public double ValueAt(GridPoint node)
    {
        double[] weights = node.Bernstein[Degree];
        var all = Points;
        double sum = 0;
        for (int i = 0; i < all.Length; i++)
        {
            sum += weights[i] * all[i].Value;
        }

        return sum;
    }

    public Form At(GridPoint node) => Form.Chain(ValueAt(node), Points, node.Bernstein[Degree]);

    public Curve Derivative(Form duration)
    {
        var rate = new Curve(tape, Degree - 1);
        double k = Degree / duration.Value;
        for (int i = 0; i < Degree; i++)
        {
            double value = k * (this[i + 1].Value - this[i].Value);
            rate[i] = Form.Chain(value, [this[i + 1], this[i], duration], [k, -k, -value / duration.Value]);
        }

        return rate;
    }

    /// <summary>The time integral that ends at a given value.</summary>
    public Curve IntegralTo(Form end, Form duration)
    {
        var integral = new Curve(tape, Degree + 1);
        integral[^1] = end;
        for (int i = Degree; i >= 0; i--)
        {
            integral[i] = integral[i + 1] - this[i] * duration / (Degree + 1);
        }

        return integral;
    }

    /// <summary>Adds k (a + shift) b, whose degree must be this curve's.</summary>
    public void AddProduct(double k, Curve a, Form shift, Curve b)
    {
        for (int i = 0; i <= a.Degree; i++)
        {
            var shifted = a[i] + shift;
            for (int j = 0; j <= b.Degree; j++)
            {
                double share = Bezier.Binomial(a.Degree, i) * Bezier.Binomial(b.Degree, j) / Bezier.Binomial(Degree, i + j);
                this[i + j] += k * share * (shifted * b[j]);
            }
        }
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
}
