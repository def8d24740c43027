namespace Jerboa.Checking;

/// <summary>
/// The ground near a phase, as convex columns with no bottom. A link is clear of a column by at least the gap between their
/// shadows on any axis that does not point down, and by exactly the largest such gap; inside, the gap is minus the depth.
/// </summary>
internal sealed class SolidGround(Terrain terrain)
{
    /// <summary>Half the least width of a column [m]. It exceeds the tolerance, or a link could sink in unnoticed.</summary>
    public const double Sliver = 5e-5;

    /// <summary>A shorter vector [m] gives no direction.</summary>
    public const double ShortestAxis = 1e-12;

    private readonly List<GroundColumn> columns = [];

    /// <summary>Takes the ground in a range of x [m, from the origin].</summary>
    public void Load(Vector2d origin, double left, double right)
    {
        columns.Clear();
        Segment? before = null;
        foreach (var world in terrain.Between(origin.X + left, origin.X + right))
        {
            var segment = new Segment(world.From - origin, world.To - origin);
            if (before is { } neighbour && segment.From.X - neighbour.To.X < Sliver)
            {
                // A link in the very seam between two columns is inside neither: plug it.
                double x = segment.From.X;
                AddSliver(x, Math.Min(Lowest(neighbour, x), Lowest(segment, x)));
            }

            if (segment.To.X - segment.From.X < 2 * Sliver)
            {
                AddSliver(segment.From.X / 2 + segment.To.X / 2, Math.Max(segment.From.Z, segment.To.Z));
            }
            else
            {
                columns.Add(new(segment.From, segment.To, segment.Normal, Math.Max(segment.From.Z, segment.To.Z)));
            }

            before = segment;
        }

        void AddSliver(double x, double top) => columns.Add(new(new(x - Sliver, top), new(x + Sliver, top), new(0, 1), top));

        static double Lowest(Segment segment, double x)
        {
            var extent = new Interval(segment.From.X, segment.To.X);
            return Math.Min(segment.PointAt(extent.Clamp(x - Sliver)).Z, segment.PointAt(extent.Clamp(x + Sliver)).Z);
        }
    }

    /// <summary>Bounds the distance [m] from the link between two moving points to the ground.</summary>
    /// <param name="a">One end.</param>
    /// <param name="b">The other end.</param>
    /// <param name="horizon">Ground that is farther counts as being this far.</param>
    /// <param name="enough">A lower bound that needs no improving.</param>
    /// <returns>A lower bound over the stretch, an upper bound at its middle, and the number of columns examined.</returns>
    public (double Lower, double Upper, int Work) Distance(in BandVector a, in BandVector b, double horizon, double enough)
    {
        double left = Math.Min(a.X.Min, b.X.Min), right = Math.Max(a.X.Max, b.X.Max), bottom = Math.Min(a.Z.Min, b.Z.Min);
        if (!double.IsFinite(left + right + bottom))
        {
            return (double.NaN, horizon, 0);
        }

        double lower = horizon, upper = horizon, reach = Math.Clamp(enough, 0, horizon) + 2 * Sliver;
        double blur = Math.Max(a.Blur, b.Blur);
        int first = FirstReaching(left - reach - 2 * Sliver), index = first;
        for (; index < columns.Count && columns[index].From.X <= right + reach + 2 * Sliver; index++)
        {
            var column = columns[index];
            double gap = Math.Max(bottom - column.Top, Math.Max(column.From.X - right, left - column.To.X));
            if (gap < enough)
            {
                var (swept, middle) = column.Gaps(a, b, enough);
                gap = Math.Max(gap, swept);
                upper = Math.Min(upper, middle + blur);
            }

            lower = Math.Min(lower, gap);
        }

        // The columns that were skipped lie at least that reach away.
        return (Math.Min(lower, reach), upper, index - first);
    }

    /// <summary>Slivers leave the columns out of order, but by no more than their width.</summary>
    private int FirstReaching(double x)
    {
        int first = 0, past = columns.Count;
        while (first < past)
        {
            int middle = (first + past) / 2;
            if (columns[middle].To.X < x)
            {
                first = middle + 1;
            }
            else
            {
                past = middle;
            }
        }

        return first;
    }

    private readonly record struct GroundColumn(Vector2d From, Vector2d To, Vector2d Normal, double Top)
    {
        /// <summary>
        /// A gap that lasts the whole stretch and, unless that is enough, the exact gap at the stretch's middle.
        /// </summary>
        public (double Swept, double Middle) Gaps(in BandVector a, in BandVector b, double enough)
        {
            double swept = Gap(a, b, Normal);
            if (swept >= enough)
            {
                return (swept, double.PositiveInfinity);
            }

            // The best axis is the normal of a face or of the link, or joins a corner to an end.
            Vector2d p = a.Middle, q = b.Middle;
            Vector2d across = q.X > p.X ? new(p.Z - q.Z, q.X - p.X) : new(q.Z - p.Z, p.X - q.X);
            double middle = double.NegativeInfinity;
            ReadOnlySpan<Vector2d> directions = [Normal, new(1, 0), new(-1, 0), across, p - From, p - To, q - From, q - To];
            foreach (var direction in directions)
            {
                if (direction.Z >= 0 && direction.Length is > ShortestAxis and var length)
                {
                    var axis = 1 / length * direction;
                    swept = Math.Max(swept, Gap(a, b, axis));
                    middle = Math.Max(middle, Math.Min(p.Dot(axis), q.Dot(axis)) - Shadow(axis));
                }
            }

            return (swept, middle);
        }

        private double Gap(in BandVector a, in BandVector b, Vector2d axis) =>
            Math.Min(a.Along(axis).Min, b.Along(axis).Min) - Shadow(axis);

        private double Shadow(Vector2d axis) => Math.Max(From.Dot(axis), To.Dot(axis));
    }
}
