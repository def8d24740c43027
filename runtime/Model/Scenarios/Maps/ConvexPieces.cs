namespace Jerboa;

/// <summary>The middle of a cell [cells].</summary>
internal readonly record struct MapPoint(int X, int Y)
{
    /// <summary>Twice the area of the triangle with two more; positive if they run counter-clockwise.</summary>
    public long Turn(MapPoint second, MapPoint third) =>
        (long)(second.X - X) * (third.Y - Y) - (long)(second.Y - Y) * (third.X - X);
}

/// <summary>
/// Covers each plane of a map with few convex pieces, whose corners are the middles of its cells and which hold the middle of no
/// other cell. Runs of squares are stacked row on row. A stack's convex hull is a piece, unless it holds such a middle: then the
/// stack is split at its deepest notch. So a convex stone is one piece, however it is turned.
/// </summary>
internal static class ConvexPieces
{
    public static List<ConvexPiece> Of(Segmentation planes)
    {
        List<ConvexPiece> pieces = [];
        foreach (var stack in Stacks(planes))
        {
            var pending = new Stack<List<Run>>([stack]);
            while (pending.TryPop(out var runs))
            {
                List<MapPoint> left = Side(runs, -1), right = Side(runs, 1);
                var notch = new[] { Deepest(runs, left, -1), Deepest(runs, right, 1) }.Max();
                if (notch.Depth > 0 || left.Count + right.Count > PlatformFile.MostCorners)
                {
                    int split = notch.Depth > 0 ? notch.Run : runs.Count / 2;
                    pending.Push(runs[split..]);
                    pending.Push(runs[..split]);
                }
                else
                {
                    left.Reverse();
                    pieces.Add(new([.. right, .. left], runs[0].Label));
                }
            }
        }

        return pieces;
    }

    /// <summary>A run goes on the one below if they overlap, and neither overlaps another.</summary>
    private static List<List<Run>> Stacks(Segmentation planes)
    {
        List<List<Run>> stacks = [];
        List<List<Run>> open = [];
        List<Run> below = [];
        for (int y = 1; y < planes.Cells.Length - 2; y++)
        {
            var row = RunsOf(planes, y);
            List<List<Run>> next = [];
            foreach (var run in row)
            {
                bool continues = OnlyOverlap(below, run) is >= 0 and var under && OnlyOverlap(row, below[under]) >= 0;
                next.Add(continues ? open[OnlyOverlap(below, run)] : []);
                next[^1].Add(run);
                if (!continues)
                {
                    stacks.Add(next[^1]);
                }
            }

            (open, below) = (next, row);
        }

        return stacks;
    }

    private static List<Run> RunsOf(Segmentation planes, int y)
    {
        List<Run> runs = [];
        for (int x = 1, first = 1, label = 0; x < planes.Cells.Width; x++)
        {
            int square = planes.SquareAt(planes.Cells.At(x, y));
            if (square != label && label != 0)
            {
                runs.Add(new(label, y, first, x));
            }

            (first, label) = (square == label ? first : x, square);
        }

        return runs;
    }

    /// <summary>The index of the one run of a row that overlaps another of its plane; -1 if there is none, or several.</summary>
    private static int OnlyOverlap(List<Run> row, Run run)
    {
        int found = row.BinarySearch(run with { Right = run.Left + 1 }), first = found < 0 ? ~found : found;
        bool Overlaps(int i) => i < row.Count && row[i].Left < run.Right;
        return Overlaps(first) && !Overlaps(first + 1) && row[first].Label == run.Label ? first : -1;
    }

    /// <summary>The hull's left (-1) or right (1) side, upward, by Andrew's monotone chain.</summary>
    private static List<MapPoint> Side(List<Run> runs, int side)
    {
        List<MapPoint> chain = [];
        for (int i = 0; i <= runs.Count; i++)
        {
            var point = new MapPoint(side * Ends(runs, i, side).Outer, runs[0].Y + i);
            while (chain is [.., var before, var last] && side * before.Turn(last, point) <= 0)
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(point);
        }

        return chain;
    }

    /// <summary>
    /// The deepest notch [cells] under an edge that holds the middle of a cell beyond the runs, and the run above it.
    /// </summary>
    private static (double Depth, int Run) Deepest(List<Run> runs, List<MapPoint> chain, int side)
    {
        (double Depth, int Run) deepest = default;
        foreach (var (from, to) in chain.Zip(chain.Skip(1)))
        {
            (long Area, int Run) notch = default;
            bool holdsOther = false;
            for (int y = from.Y + 1; y < to.Y; y++)
            {
                var (inner, outer) = Ends(runs, y - runs[0].Y, side);
                long area = side * from.Turn(to, new(side * inner, y));
                notch = area > notch.Area ? (area, y - runs[0].Y) : notch;
                holdsOther |= side * from.Turn(to, new(side * (outer + 1), y)) >= 0;
            }

            double depth = holdsOther ? notch.Area / double.Hypot(to.X - from.X, to.Y - from.Y) : 0;
            deepest = depth > deepest.Depth ? (depth, notch.Run) : deepest;
        }

        return deepest;
    }

    /// <summary>Where the two runs that meet at the bottom of one of them end on a side, as side times x.</summary>
    private static (int Inner, int Outer) Ends(List<Run> runs, int index, int side)
    {
        Run below = runs[Math.Max(index - 1, 0)], above = runs[Math.Min(index, runs.Count - 1)];
        var (one, other) = side > 0 ? (below.Right, above.Right) : (-below.Left, -above.Left);
        return (Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>
    /// A plane's squares from x = Left to Right, and from Y to the next row. Runs of a row sort by their right ends.
    /// </summary>
    private readonly record struct Run(int Label, int Y, int Left, int Right) : IComparable<Run>
    {
        public int CompareTo(Run other) => Right.CompareTo(other.Right);
    }
}
