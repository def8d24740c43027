namespace Jerboa;

/// <summary>
/// Measures the noise of a scan from how far each point lies off the chord of its neighbours. On straight ground that offset,
/// z1 - a z0 - b z2, has the variance (1 + a^2 + b^2) sigma^2. Steps give large offsets, which are left out.
/// Noise that neighbours share is measured too low, which only keeps more of the detail.
/// </summary>
internal static class ScanNoise
{
    /// <summary>With more noise [m], a step that trips a small robot could not be told from the floor.</summary>
    public const double Most = 0.02;

    /// <summary>A quarter, and three quarters, of a normal distribution lie within this many standard deviations.</summary>
    private const double FirstQuartile = 0.319, ThirdQuartile = 1.15;

    /// <summary>An offset of more than this many standard deviations belongs to the ground.</summary>
    private const double Outlying = 3.5;

    /// <summary>The standard deviation of the heights [m].</summary>
    public static double Of(ReadOnlySpan<Vector2d> points)
    {
        var offsets = Offsets(points);
        if (offsets.Count == 0)
        {
            return 0;
        }

        double rough = offsets[3 * offsets.Count / 4] / ThirdQuartile;
        return Math.Sqrt(offsets.Where(offset => offset <= Outlying * rough).Average(offset => offset * offset));
    }

    /// <summary>The same where the ground is smoothest, so that most of it may be rubble.</summary>
    public static double OfSmoothest(ReadOnlySpan<Vector2d> points) => OfSmallest(Offsets(points));

    /// <summary>The root mean square of the smallest offsets, up to the first that is an outlier to them.</summary>
    public static double OfSmallest(List<double> sorted)
    {
        double squares = 0, rough = sorted.Count > 0 ? sorted[sorted.Count / 4] / FirstQuartile : 0;
        int count = 0;
        while (count < sorted.Count && (sorted[count] <= rough || sorted[count] <= Outlying * Math.Sqrt(squares / count)))
        {
            squares += sorted[count] * sorted[count];
            count++;
        }

        return Math.Sqrt(squares / Math.Max(count, 1));
    }

    /// <summary>
    /// Why a scan or a map with more noise [m] than <see cref="Most"/> is refused. It follows the name of either.
    /// </summary>
    public static FormattableString Refusal(double noise) =>
        $"has {1000 * noise:0.0} mm of noise, but the limit is {1000 * Most} mm: average several scans, or use larger cells";

    private static List<double> Offsets(ReadOnlySpan<Vector2d> points)
    {
        List<double> offsets = [];
        for (int i = 2; i < points.Length; i++)
        {
            Vector2d before = points[i - 2], point = points[i - 1], after = points[i];
            double b = (point.X - before.X) / (after.X - before.X), a = 1 - b;
            offsets.Add(Math.Abs(point.Z - a * before.Z - b * after.Z) / Math.Sqrt(1 + a * a + b * b));
        }

        offsets.RemoveAll(double.IsNaN);
        offsets.Sort();
        return offsets;
    }
}
