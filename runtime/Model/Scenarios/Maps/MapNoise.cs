namespace Jerboa;

/// <summary>
/// Measures the noise of a map as <see cref="ScanNoise"/> does, along rows and columns: on a plane, (z0 - 2 z1 + z2) / sqrt 6 has
/// the variance sigma^2. It starts from the smallest offsets, so a map may be mostly rubble.
/// </summary>
internal static class MapNoise
{
    /// <summary>The offsets of about so many cells are taken, which gives sigma to 2%.</summary>
    private const int Samples = 2500;

    /// <summary>A quarter of a normal distribution lies within this many standard deviations.</summary>
    private const double FirstQuartile = 0.319;

    /// <summary>An offset of more than this many standard deviations belongs to the ground.</summary>
    private const double Outlying = 3.5;

    /// <summary>Offsets below this [m] are rounding in a float.</summary>
    private const double Exact = 1e-6;

    /// <summary>
    /// Heights that were rounded or filled in have no offset, whatever the sensor's noise. They are left out if this share of the
    /// offsets remains, which is more than the edges of a drawn course make up.
    /// </summary>
    private const double LeastNoisyShare = 0.2;

    /// <summary>The standard deviation of the heights [m].</summary>
    public static double Of(CellGrid cells)
    {
        double[] z = cells.Heights;
        int stride = Math.Max(1, z.Count(double.IsFinite) / Samples), seen = 0;
        List<double> offsets = [];
        for (int cell = 0; cell < z.Length; cell++)
        {
            // Three in a row, lest the stride keep to one column.
            if (double.IsFinite(z[cell]) && seen++ / 3 % stride == 0)
            {
                offsets.Add(Math.Abs(z[cell - 1] - 2 * z[cell] + z[cell + 1]) / Math.Sqrt(6));
                offsets.Add(Math.Abs(z[cell - cells.Width] - 2 * z[cell] + z[cell + cells.Width]) / Math.Sqrt(6));
            }
        }

        offsets.RemoveAll(double.IsNaN);
        offsets.Sort();
        var noisy = offsets.FindAll(offset => offset > Exact);
        return noisy.Count >= LeastNoisyShare * offsets.Count && Spread(noisy) is <= HeightMap.MostNoise and var noise
            ? noise
            : Spread(offsets);
    }

    /// <summary>The root mean square of the smallest offsets, up to the first that is an outlier to them.</summary>
    private static double Spread(List<double> sorted)
    {
        double squares = 0, rough = sorted.Count > 0 ? sorted[sorted.Count / 4] / FirstQuartile : 0;
        int count = 0;
        for (; count < sorted.Count && (sorted[count] <= rough || sorted[count] <= Outlying * Math.Sqrt(squares / count)); count++)
        {
            squares += sorted[count] * sorted[count];
        }

        return Math.Sqrt(squares / Math.Max(count, 1));
    }
}
