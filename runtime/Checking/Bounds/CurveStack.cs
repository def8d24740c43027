namespace Jerboa.Checking;

/// <summary>
/// A phase's curves as Chebyshev series, cut down to a stretch of it. The stretches form a stack: halving the one in a slot
/// leaves its second half there and puts its first half in the next slot.
/// </summary>
/// <param name="coordinates">The first curves are so many coordinates, then their rates, then their accelerations.</param>
/// <param name="count">The number of curves, with any that follow those.</param>
internal abstract class CurveStack(int coordinates, int count)
{
    /// <summary>A curve's last terms join its error when under this share of its size. It also covers rounding.</summary>
    private const double Negligible = 1e-13;

    private readonly List<int> loaded = new(count);
    private readonly int[] starts = new int[count];
    private readonly double[] negligible = new double[count];
    private Truncation[] truncations = new Truncation[8 * count];
    private double[] stack = [];

    /// <summary>The number of coefficients in a slot.</summary>
    public int Size { get; private set; }

    public void Halve(int slot)
    {
        Reserve(ref stack, (slot + 2) * Size);
        Reserve(ref truncations, (slot + 2) * count);
        foreach (int curve in loaded)
        {
            var truncation = truncations[slot * count + curve];
            int width = Width(truncation.Length);
            Span<double> second = stack.AsSpan(slot * Size + starts[curve], width);
            Span<double> first = stack.AsSpan((slot + 1) * Size + starts[curve], width);
            first[..Series.Terms].Clear();
            ChebyshevBasis.Halve(second, truncation.Length, first);
            truncations[slot * count + curve] = Trim(second, truncation, negligible[curve]);
            truncations[(slot + 1) * count + curve] = Trim(first, truncation, negligible[curve]);
        }
    }

    public Band BandOf(int slot, int curve)
    {
        var terms = Terms(slot, curve, out double error);
        return new(terms[0], terms[1], Bernstein.Size(terms[2..]) + error);
    }

    /// <summary>Writes a curve and those that follow it.</summary>
    public void Read(int slot, int first, Span<Series> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = SeriesOf(slot, first + i);
        }
    }

    public Series SeriesOf(int slot, int curve) => Series.Of(Terms(slot, curve, out double error), error);

    protected void Clear()
    {
        Size = 0;
        loaded.Clear();
    }

    protected void AppendCoordinate(int coordinate, Bezier curve, double origin, double duration, int derivatives)
    {
        Span<double> buffer = stackalloc double[curve.Degree + 1];
        Append(coordinate, Bernstein.Less(curve.Coefficients, origin, buffer));
        scoped var points = curve.Coefficients;
        for (int order = 1; order <= derivatives; order++)
        {
            points = Bernstein.Derivative(points, duration, buffer);
            Append(order * coordinates + coordinate, points);
        }
    }

    protected void Append(int curve, ReadOnlySpan<double> points)
    {
        loaded.Add(curve);
        starts[curve] = Size;
        Size += Width(points.Length);
        Reserve(ref stack, Size);
        var terms = stack.AsSpan(starts[curve]..Size);
        ChebyshevBasis.FromBernstein(points, terms);
        negligible[curve] = Negligible * Bernstein.Size(terms);
        truncations[curve] = Trim(terms, new(points.Length, Bernstein.Noise(points)), negligible[curve]);
    }

    private static int Width(int length) => Math.Max(ChebyshevBasis.Padded(length), Series.Terms);

    private static Truncation Trim(Span<double> terms, Truncation truncation, double negligible)
    {
        var (length, error) = truncation;
        for (; length > 1 && Math.Abs(terms[length - 1]) <= negligible; length--)
        {
            error += Math.Abs(terms[length - 1]);
            terms[length - 1] = 0;
        }

        return new(length, error + negligible);
    }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            const int LeastCapacity = 1024;
            Array.Resize(ref array, Math.Max(LeastCapacity, 2 * length));
        }
    }

    private Span<double> Terms(int slot, int curve, out double error)
    {
        (int length, error) = truncations[slot * count + curve];
        return stack.AsSpan(slot * Size + starts[curve], Math.Max(length, Series.Terms));
    }

    /// <summary>How many terms a curve has on a stretch, and how far it may be from their sum.</summary>
    private readonly record struct Truncation(int Length, double Error);
}
