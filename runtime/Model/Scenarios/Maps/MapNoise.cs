namespace Jerboa;

/// <summary>
/// Measures the noise of a map as <see cref="ScanNoise"/> does, along rows and columns: on a plane, (z0 - 2 z1 + z2) / sqrt 6 has
/// the variance sigma^2. Errors that neighbours share count as the independent noise that would mislead a fit as much.
/// </summary>
internal static class MapNoise
{
    /// <summary>The offsets of about so many cells are taken, which gives sigma to 2%.</summary>
    private const int Samples = 2500;

    /// <summary>Offsets below this [m] are rounding in a float.</summary>
    private const double Exact = 1e-6;

    /// <summary>
    /// Heights that were rounded or filled in have no offset, whatever the sensor's noise. They are left out if this share of the
    /// offsets remains, which is more than the edges of a drawn course make up.
    /// </summary>
    private const double LeastNoisyShare = 0.2;

    /// <summary>The side [cells] of the blocks whose means show noise that a filter has smoothed.</summary>
    private const int Block = 3;

    /// <summary>
    /// How many times noisier than cells the blocks are in a smoothed map. Edges and chance alone stay under the least. A mean
    /// over three by three cells leaves offsets of 1 / 6.4 of the noise, so more than that is the shape of the ground.
    /// </summary>
    private const double LeastSmoothing = 2, MostSmoothing = 6.4;

    /// <summary>The coarsest step [m] that heights may have been rounded to: 8 bits over 2.55 m.</summary>
    private const double CoarsestRounding = 0.01 + Exact;

    /// <summary>A map with fewer heights than this was drawn, and its least step is real.</summary>
    private const int FewestLevels = 5;

    /// <summary>The standard deviation of the heights [m].</summary>
    public static double Of(CellGrid cells)
    {
        // Three in a row, lest the stride keep to one column.
        int stride = Math.Max(1, cells.Heights.Count(double.IsFinite) / Samples);
        int[] sample = [.. Enumerable.Range(0, cells.Heights.Length)
            .Where(cell => double.IsFinite(cells.Heights[cell])).Where((_, seen) => seen / 3 % stride == 0)];
        var offsets = Offsets(cells, sample, 1);
        double ofCells = Spread(offsets), ofBlocks = Spread(Offsets(cells, sample, Block));
        bool isSmoothed = ofBlocks >= LeastSmoothing * ofCells && ofBlocks <= Math.Min(MostSmoothing * ofCells, ScanNoise.Most);

        // Rounding makes terraces of a slope, and a whole terrace errs alike: so it counts in full, not as its own deviation.
        double step = Math.Sqrt(6) * offsets.Find(offset => offset > Exact);
        bool isRounded = step <= CoarsestRounding && sample.DistinctBy(cell => cells.Heights[cell]).Count() >= FewestLevels;
        return Math.Max(isSmoothed ? ofBlocks : ofCells, isRounded ? step : 0);
    }

    /// <summary>Of square blocks with a side [cells], sorted, and scaled to the noise of one cell [m].</summary>
    private static List<double> Offsets(CellGrid cells, int[] sample, int side)
    {
        List<double> offsets = [];
        foreach (var (x, y) in sample.Select(cells.PlaceOf))
        {
            offsets.Add(Math.Abs(Sum(x - side, y) - 2 * Sum(x, y) + Sum(x + side, y)) / (side * Math.Sqrt(6)));
            offsets.Add(Math.Abs(Sum(x, y - side) - 2 * Sum(x, y) + Sum(x, y + side)) / (side * Math.Sqrt(6)));
        }

        offsets.RemoveAll(double.IsNaN);
        offsets.Sort();
        return offsets;

        double Sum(int x, int y)
        {
            double sum = x >= 0 && y >= 0 && x + side <= cells.Width && y + side <= cells.Length ? 0 : double.NaN;
            for (int i = 0; i < side * side && !double.IsNaN(sum); i++)
            {
                sum += cells.Heights[cells.At(x + i % side, y + i / side)];
            }

            return sum;
        }
    }

    private static double Spread(List<double> sorted)
    {
        var noisy = sorted.FindAll(offset => offset > Exact);
        return noisy.Count >= LeastNoisyShare * sorted.Count && ScanNoise.OfSmallest(noisy) is <= ScanNoise.Most and var noise
            ? noise
            : ScanNoise.OfSmallest(sorted);
    }
}
