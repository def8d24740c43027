namespace Jerboa;

/// <summary>A polynomial in Bernstein form on s in [0, 1]. It stays between its least and greatest coefficient.</summary>
public sealed class Bezier
{
    /// <summary>The highest degree that a curve may have.</summary>
    public const int MaxDegree = 64;

    private static readonly double[][] Pascal = BuildPascal();
    private readonly double[] coefficients;

    /// <summary>Makes a curve from its control points.</summary>
    public Bezier(params ReadOnlySpan<double> coefficients)
        : this(coefficients.ToArray())
    {
    }

    private Bezier(double[] owned)
    {
        ArgumentOutOfRangeException.ThrowIfZero(owned.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(owned.Length, MaxDegree + 1);
        coefficients = owned;
    }

    /// <summary>The control points.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    /// <summary>One less than the number of control points.</summary>
    public int Degree => coefficients.Length - 1;

    /// <summary>Sum, at the higher of the two degrees.</summary>
    public static Bezier operator +(Bezier a, Bezier b) => Combine(a, 1, b);

    /// <summary>Difference, at the higher of the two degrees.</summary>
    public static Bezier operator -(Bezier a, Bezier b) => Combine(a, -1, b);

    /// <summary>The curve shifted by a constant.</summary>
    public static Bezier operator +(Bezier a, double k) => a.Map(1, k);

    /// <summary>The curve scaled by a constant.</summary>
    public static Bezier operator *(double k, Bezier a) => a.Map(k, 0);

    /// <summary>Exact product: the degrees add.</summary>
    public static Bezier operator *(Bezier a, Bezier b)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(a.Degree + b.Degree, MaxDegree);
        var product = new double[a.Degree + b.Degree + 1];
        double[] left = Pascal[a.Degree], right = Pascal[b.Degree], whole = Pascal[product.Length - 1];
        for (int i = 0; i <= a.Degree; i++)
        {
            for (int j = 0; j <= b.Degree; j++)
            {
                product[i + j] += left[i] * right[j] / whole[i + j] * a.coefficients[i] * b.coefficients[j];
            }
        }

        return new(product);
    }

    /// <summary>The value at s. Allocates nothing.</summary>
    public double At(double s)
    {
        // Horner's rule on the Bernstein sum, about the first point so that a far origin costs no digits.
        double[] binomial = Pascal[Degree];
        double sum = 0, power = 1;
        for (int i = 1; i < coefficients.Length; i++)
        {
            power *= s;
            sum = sum * (1 - s) + binomial[i] * power * (coefficients[i] - coefficients[0]);
        }

        return coefficients[0] + sum;
    }

    /// <summary>The time derivative, when s = t / duration.</summary>
    public Bezier Derivative(double duration)
    {
        var rate = new double[Math.Max(Degree, 1)];
        for (int i = 0; i < Degree; i++)
        {
            rate[i] = (coefficients[i + 1] - coefficients[i]) * Degree / duration;
        }

        return new(rate);
    }

    /// <summary>The exact time integral from an initial value, when s = t / duration (the paper's appendix).</summary>
    public Bezier Integral(double duration, double initial)
    {
        var integral = new double[Degree + 2];
        integral[0] = initial;
        for (int i = 0; i <= Degree; i++)
        {
            integral[i + 1] = integral[i] + coefficients[i] * duration / (Degree + 1);
        }

        return new(integral);
    }

    /// <summary>The part from s = start to s = end, stretched to [0, 1]. Needs 0 &lt; end.</summary>
    public Bezier Slice(double start, double end)
    {
        var points = (double[])coefficients.Clone();
        for (int level = 1; level <= Degree; level++)
        {
            for (int i = Degree; i >= level; i--)
            {
                points[i] = points[i - 1] + end * (points[i] - points[i - 1]);
            }
        }

        for (int level = 1; level <= Degree; level++)
        {
            for (int i = 0; i <= Degree - level; i++)
            {
                points[i] += start / end * (points[i + 1] - points[i]);
            }
        }

        return new(points);
    }

    internal static double Binomial(int n, int k) => Pascal[n][k];

    private static Bezier Combine(Bezier a, double sign, Bezier b)
    {
        int degree = Math.Max(a.Degree, b.Degree);
        double[] left = a.Elevated(degree), right = b.Elevated(degree), sum = new double[degree + 1];
        for (int i = 0; i <= degree; i++)
        {
            sum[i] = left[i] + sign * right[i];
        }

        return new(sum);
    }

    private static double[][] BuildPascal()
    {
        var rows = new double[MaxDegree + 1][];
        for (int n = 0; n <= MaxDegree; n++)
        {
            rows[n] = new double[n + 1];
            for (int k = 0; k <= n; k++)
            {
                rows[n][k] = k == 0 || k == n ? 1 : rows[n - 1][k - 1] + rows[n - 1][k];
            }
        }

        return rows;
    }

    private double[] Elevated(int degree)
    {
        if (degree == Degree)
        {
            return coefficients;
        }

        var one = new double[degree - Degree + 1];
        Array.Fill(one, 1);
        return (this * new Bezier(one)).coefficients;
    }

    private Bezier Map(double scale, double shift)
    {
        var mapped = new double[coefficients.Length];
        for (int i = 0; i < mapped.Length; i++)
        {
            mapped[i] = scale * coefficients[i] + shift;
        }

        return new(mapped);
    }
}
