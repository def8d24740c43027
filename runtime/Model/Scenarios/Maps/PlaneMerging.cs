namespace Jerboa;

/// <summary>
/// Joins neighbouring regions of a map where one plane fits both. The squared error that a join adds is then sigma^2 times a
/// chi-squared variable of three degrees, however large the regions are, while that of a real step grows with their size.
/// The bar is raised round by round, so the surest joins come first, and a doubtful one is judged on large regions.
/// </summary>
internal static class PlaneMerging
{
    /// <summary>
    /// The last rounds allow so many variances more for each cell of the smaller region, since no real floor is quite flat.
    /// A step of twice the noise adds five times as much.
    /// </summary>
    private const double Warp = 0.1;

    /// <summary>Regions are neighbours if so many steps, or fewer, lead from one to the other. It is a tile's side.</summary>
    private const int Near = 3;

    /// <summary>Relabels the cells, and adds the fit of each region that goes to the one that takes it.</summary>
    /// <param name="cells">The map.</param>
    /// <param name="labels">Of each cell; zero for none.</param>
    /// <param name="fits">By label.</param>
    /// <param name="variance">Of the noise [m^2].</param>
    /// <param name="price">What a plane of its own must gain [m^2].</param>
    public static void Run(CellGrid cells, int[] labels, PlaneFit[] fits, double variance, double price)
    {
        var pairs = Neighbours(cells, labels);
        int[] parents = [.. Enumerable.Range(0, fits.Length)];
        double[] errors = Array.ConvertAll(fits, fit => fit.Count > 0 ? fit.Error : 0);
        for (double bar = variance; bar < 4 * price; bar *= 2)
        {
            double most = Math.Min(bar, price), forEach = bar > price ? Warp * variance : 0;
            pairs.RemoveAll(pair => Joins(Root(pair.One), Root(pair.Other), most, forEach));
        }

        foreach (ref int label in labels.AsSpan())
        {
            label = Root(label);
        }

        int Root(int label)
        {
            while (parents[label] != label)
            {
                label = parents[label] = parents[parents[label]];
            }

            return label;
        }

        bool Joins(int one, int other, double most, double forEach)
        {
            if (one == other)
            {
                return true;
            }

            var (large, small) = fits[one].Count >= fits[other].Count ? (one, other) : (other, one);
            var both = fits[large].With(fits[small]);
            double error = both.Error;
            if (error - errors[large] - errors[small] > most + forEach * fits[small].Count)
            {
                return false;
            }

            (fits[large], fits[small], errors[large], parents[small]) = (both, default, error, large);
            return true;
        }
    }

    /// <summary>Along every third row and column, which meets each tile once.</summary>
    private static List<(int One, int Other)> Neighbours(CellGrid cells, int[] labels)
    {
        List<(int, int)> pairs = [];
        int[] lastInColumn = new int[cells.Width];
        for (int y = 1, lastInRow = 0; y < cells.Length - 1; y++, lastInRow = 0)
        {
            for (int x = 1; y % Near == 1 && x < cells.Width - 1; x++)
            {
                Visit(cells.At(x, y), ref lastInRow, 1);
            }

            for (int x = 1; x < cells.Width - 1; x += Near)
            {
                Visit(cells.At(x, y), ref lastInColumn[x], cells.Width);
            }
        }

        return pairs;

        void Visit(int cell, ref int last, int step)
        {
            if (labels[cell] != 0 && labels[last] != 0 && labels[last] != labels[cell] && cell - last <= Near * step)
            {
                pairs.Add((labels[last], labels[cell]));
            }

            last = labels[cell] != 0 ? cell : last;
        }
    }
}
