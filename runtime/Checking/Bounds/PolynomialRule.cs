namespace Jerboa.Checking;

/// <summary>Bounds a rule whose room is a polynomial in time, by halving its Bernstein hull.</summary>
internal readonly struct PolynomialRule(Ledger ledger, Rule rule, Part part)
{
    /// <summary>Halving this many coefficients counts as one more stretch of work.</summary>
    public const int CoefficientsPerStretch = 32;

    /// <summary>The room is offset + scale * curve.</summary>
    public void Check(double offset, double scale, ReadOnlySpan<double> curve, Interval time)
    {
        Span<double> room = stackalloc double[curve.Length];
        for (int i = 0; i < room.Length; i++)
        {
            room[i] = offset + scale * curve[i];
        }

        Refine(room, Bernstein.Noise(room), time, 0);
    }

    /// <summary>The room is offset - |scale * curve|.</summary>
    public void CheckSize(double offset, double scale, ReadOnlySpan<double> curve, Interval time)
    {
        Check(offset, scale, curve, time);
        Check(offset, -scale, curve, time);
    }

    /// <summary>The room is the curve's distance from the ends of a range, which may be infinite.</summary>
    public void CheckWithin(Interval range, ReadOnlySpan<double> curve, Interval time)
    {
        if (!double.IsNegativeInfinity(range.Min))
        {
            Check(-range.Min, 1, curve, time);
        }

        if (!double.IsPositiveInfinity(range.Max))
        {
            Check(range.Max, -1, curve, time);
        }
    }

    private void Refine(Span<double> room, double noise, Interval time, int depth)
    {
        // The first and last coefficients are values of the curve.
        double lower = Bernstein.Hull(room).Min - noise;
        var (upper, when) = room[0] <= room[^1] ? (room[0], time.Min) : (room[^1], time.Max);
        if (!ledger.Settle(rule, part, new(lower, upper, when), depth))
        {
            Span<double> first = stackalloc double[room.Length];
            ledger.Spend(1 + room.Length / CoefficientsPerStretch);
            Bernstein.Halve(room, first);
            Refine(first, noise, time with { Max = time.Middle }, depth + 1);
            Refine(room, noise, time with { Min = time.Middle }, depth + 1);
        }
    }
}
