namespace Jerboa;

/// <summary>Finds the platforms near a place, from square buckets that each list those which reach into them.</summary>
internal sealed class PlatformGrid
{
    /// <summary>There are about so many buckets for each platform, and no more than this along a side.</summary>
    private const int BucketsEach = 4, MostAlong = 1024;

    private readonly Platform[] platforms;
    private readonly List<int>?[] buckets;

    /// <summary>The first bucket of each platform, along x and along y.</summary>
    private readonly (int Column, int Row)[] firsts;
    private readonly double left, bottom, size;
    private readonly int columns, rows;

    public PlatformGrid(Platform[] platforms, Interval alongX, Interval alongY)
    {
        this.platforms = platforms;
        (left, bottom) = (alongX.Min, alongY.Min);
        double longest = Math.Max(alongX.Width, alongY.Width);
        size = Math.Max(Math.Sqrt(alongX.Width * alongY.Width / (BucketsEach * platforms.Length)), longest / MostAlong);
        (columns, rows) = ((int)(alongX.Width / size) + 1, (int)(alongY.Width / size) + 1);
        buckets = new List<int>[columns * rows];
        firsts = Array.ConvertAll(platforms, platform => BucketOf(platform.AlongX.Min, platform.AlongY.Min));
        foreach (var (index, platform) in platforms.Index())
        {
            var last = BucketOf(platform.AlongX.Max, platform.AlongY.Max);
            for (int row = firsts[index].Row; row <= last.Row; row++)
            {
                for (int column = firsts[index].Column; column <= last.Column; column++)
                {
                    (buckets[row * columns + column] ??= []).Add(index);
                }
            }
        }
    }

    /// <summary>Each platform whose bounding box meets a box [m], once. Allocates nothing.</summary>
    public Found Within(Interval x, Interval y) => new(this, x, y);

    private (int Column, int Row) BucketOf(double x, double y) =>
        (Math.Clamp((int)((x - left) / size), 0, columns - 1), Math.Clamp((int)((y - bottom) / size), 0, rows - 1));

    internal struct Found
    {
        private readonly PlatformGrid grid;
        private readonly Interval x, y;
        private readonly (int Column, int Row) first, last;
        private int column, row, next;

        public Found(PlatformGrid grid, Interval x, Interval y)
        {
            (this.grid, this.x, this.y) = (grid, x, y);
            (first, last) = (grid.BucketOf(x.Min, y.Min), grid.BucketOf(x.Max, y.Max));
            (column, row) = first;
        }

        public Platform Current { get; private set; } = null!;

        public readonly Found GetEnumerator() => this;

        public bool MoveNext()
        {
            while (row <= last.Row)
            {
                var bucket = grid.buckets[row * grid.columns + column];
                while (next < bucket?.Count)
                {
                    if (Takes(bucket[next++]))
                    {
                        return true;
                    }
                }

                (next, column, row) = column < last.Column ? (0, column + 1, row) : (0, first.Column, row + 1);
            }

            return false;
        }

        /// <summary>A platform counts in the first bucket that it shares with the box.</summary>
        private bool Takes(int index)
        {
            var own = grid.firsts[index];
            Current = grid.platforms[index];
            return Math.Max(own.Column, first.Column) == column && Math.Max(own.Row, first.Row) == row
                && Current.AlongX.Min <= x.Max && x.Min <= Current.AlongX.Max
                && Current.AlongY.Min <= y.Max && y.Min <= Current.AlongY.Max;
        }
    }
}
