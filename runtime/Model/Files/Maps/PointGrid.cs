namespace Jerboa;

/// <summary>
/// Finds the grid that the rows of a table of x, y and z lie on. They may come in any order, and some may be left out.
/// </summary>
internal static class PointGrid
{
    /// <summary>A coordinate that was rounded for print is still this near to its cell's middle [cells].</summary>
    private const double Rounded = 0.15;

    /// <summary>Of two points in one cell, the higher counts.</summary>
    /// <exception cref="InputException">They lie on no grid along x and y, or on too large a one.</exception>
    public static MapValues Of(string path, List<(Xyz Point, int Line)> points)
    {
        var alongX = AxisOf(path, "x", points.Select(row => row.Point.X));
        var alongY = AxisOf(path, "y", points.Select(row => row.Point.Y));
        foreach (var (point, line) in points)
        {
            if (!alongX.Holds(point.X) || !alongY.Holds(point.Y))
            {
                FormattableString grid = $"the grid of {alongX.Step:g4} by {alongY.Step:g4} m that the rows suggest";
                throw new Place(path, line, 1).Error($"this point is off {grid}: resample a point cloud to a grid along x and y");
            }
        }

        MapValues.RequireSize(path, alongY.Count, alongX.Count);
        double[] values = new double[alongX.Count * alongY.Count];
        Array.Fill(values, double.NaN);
        foreach (var (point, _) in points)
        {
            ref double value = ref values[alongY.IndexOf(point.Y) * alongX.Count + alongX.IndexOf(point.X)];
            value = double.MaxNumber(value, point.Z);
        }

        return new(values, (int)alongX.Count) { Grid = ((alongX.First, alongY.First), (alongX.Step, alongY.Step)) };
    }

    /// <summary>Whether three or more values run one way in even steps.</summary>
    public static bool IsAxis(double[] values) => values is [var first, _, .., var last] && first != last
        && new Axis(first, (last - first) / (values.Length - 1), values.Length) is var axis
        && values.Index().All(value => axis.Holds(value.Item) && axis.IndexOf(value.Item) == value.Index);

    /// <summary>The median gap between different values counts the steps, and the whole span then gives their size.</summary>
    private static Axis AxisOf(string path, string name, IEnumerable<double> coordinates)
    {
        double[] values = [.. coordinates.Distinct().Order()];
        double[] gaps =
            [.. values.Zip(values.Skip(1), (a, b) => b - a).Where(gap => gap > Rounded * Limits.SmallestCell).Order()];
        if (gaps.Length == 0)
        {
            throw new InputException(path, $"has no two rows that differ in {name}: a single line of points is a 'profile'");
        }

        double steps = gaps.Sum(gap => Math.Round(gap / gaps[(gaps.Length - 1) / 2]));
        return new(values[0], (values[^1] - values[0]) / steps, (long)(steps + 1));
    }

    private readonly record struct Axis(double First, double Step, long Count)
    {
        public long IndexOf(double value) => (long)Math.Round((value - First) / Step);

        public bool Holds(double value) => Math.Abs((value - First) / Step - IndexOf(value)) <= Rounded;
    }
}
