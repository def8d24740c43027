namespace Jerboa;

/// <summary>
/// Obstacles over the cells of a map that no foothold and no rim accounts for: walls, posts, rubble and wide blurs. Each is a
/// level block that reaches as far beyond its cells as a rim does.
/// </summary>
internal sealed class RoughGround
{
    /// <summary>Cells whose heights differ by no more than this [m], or than the noise allows, are one block.</summary>
    private const double LeastStep = 0.02;

    private readonly Segmentation planes;
    private readonly CellGrid cells;

    /// <summary>The height [m] that each cell must be covered to; NaN for one that needs no block.</summary>
    private readonly double[] tops;
    private readonly bool[] stoodOn;
    private readonly List<Platform> tips = [];

    public RoughGround(Segmentation planes)
    {
        (this.planes, cells) = (planes, planes.Cells);
        stoodOn = new bool[cells.Heights.Length];
        tops = new double[stoodOn.Length];
        for (int cell = 0; cell < tops.Length; cell++)
        {
            (stoodOn[cell], tops[cell]) = (planes.IsStoodOn(cell), double.NaN);
        }

        for (int cell = 0; cell < tops.Length; cell++)
        {
            if (!stoodOn[cell] && double.IsFinite(cells.Heights[cell]))
            {
                Cover(cell);
            }
        }
    }

    /// <summary>The blocks are made coarser until there are no more than so many, or until that is of no more use.</summary>
    public IEnumerable<Platform> Platforms(int most)
    {
        double step = Math.Max(LeastStep, planes.Limit);
        var blocks = Blocks(step);
        for (; blocks.Count + tips.Count > most && step < 1; blocks = Blocks(step))
        {
            step *= 2;
        }

        return tips.Concat(
            blocks.Select(block => cells.Lift(Outline(block.First, block.Last), new(block.Top, 0, 0), foothold: false)));
    }

    private static (double X, double Y)[] Outline(MapPoint first, MapPoint last)
    {
        const double Reach = Segmentation.Reach;
        double left = first.X - Reach, right = last.X + Reach, near = first.Y - Reach, far = last.Y + Reach;
        return [(left, near), (right, near), (right, far), (left, far)];
    }

    private void Cover(int cell)
    {
        double height = cells.Heights[cell];
        bool overEdge = false, inBlur = false;
        foreach (int step in cells.Around)
        {
            double next = cells.Heights[cell + step];
            overEdge |= !(next >= height - planes.Limit);
            inBlur |= next < height - planes.Limit && planes.Labels[cell + step] == 0 && !IsUnderRim(cell + step);
        }

        // A rim allows for one blended cell. After a second, the edge may lie beyond it.
        if (inBlur || !IsUnderRim(cell))
        {
            tops[cell] = Sharpened(cell);
        }
        else if (overEdge && planes.Labels[cell] != 0)
        {
            // The tip of a corner: it lies in the plane, which may go on beyond it.
            var (x, y) = cells.PlaceOf(cell);
            tips.Add(planes.Rim(Outline(new(x, y), new(x, y)), planes.Labels[cell]));
        }
    }

    /// <summary>Whether a foothold reaches to a neighbour of a known cell, in a plane that the cell is not above.</summary>
    private bool IsUnderRim(int cell)
    {
        foreach (int step in cells.Around)
        {
            if (stoodOn[cell + step] && planes.HeightOf(planes.Labels[cell + step], cell) >= cells.Heights[cell] - planes.Limit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A blurred step has its edge where it is half up. A cell beyond that is as high as the foothold at the top.
    /// </summary>
    private double Sharpened(int cell)
    {
        const int Blur = BlurredEdges.Widest;
        var (x, y) = cells.PlaceOf(cell);
        double height = cells.Heights[cell], lowest = height, top = height;
        for (int row = Math.Max(0, y - Blur); row <= Math.Min(cells.Length - 1, y + Blur); row++)
        {
            int last = cells.At(Math.Min(cells.Width - 1, x + Blur), row);
            for (int near = cells.At(Math.Max(0, x - Blur), row); near <= last; near++)
            {
                lowest = cells.Heights[near] < lowest ? cells.Heights[near] : lowest;
                top = stoodOn[near] ? Math.Max(top, planes.HeightOf(planes.Labels[near], near)) : top;
            }
        }

        return 2 * height >= lowest + top ? top : height;
    }

    /// <summary>Each grows along x, and then along y, over cells within a step [m] of its first.</summary>
    private List<(MapPoint First, MapPoint Last, double Top)> Blocks(double step)
    {
        List<(MapPoint, MapPoint, double)> blocks = [];
        bool[] taken = new bool[tops.Length];
        for (int first = 0; first < tops.Length; first++)
        {
            if (taken[first] || double.IsNaN(tops[first]))
            {
                continue;
            }

            int width = 1, rows = 0;
            while (Fits(first + width, 1, tops[first]))
            {
                width++;
            }

            double top = tops[first];
            for (int row = first; Fits(row, width, tops[first]); row += cells.Width, rows++)
            {
                for (int cell = row; cell < row + width; cell++)
                {
                    (taken[cell], top) = (true, Math.Max(top, tops[cell]));
                }
            }

            var (x, y) = cells.PlaceOf(first);
            blocks.Add((new(x, y), new(x + width - 1, y + rows - 1), top));
        }

        return blocks;

        bool Fits(int from, int count, double height)
        {
            int past = from;
            while (past < from + count && !taken[past] && Math.Abs(tops[past] - height) <= step)
            {
                past++;
            }

            return past == from + count;
        }
    }
}
