namespace Jerboa;

/// <summary>What a scan did not see. A hole is marked by points with a z of NaN, and a lone missing cell is left out.</summary>
internal static class ScanHoles
{
    /// <summary>
    /// Points that are no farther apart [m] leave no hole that takes a foot, and a cell this wide may be bridged.
    /// </summary>
    private const double HoleWidth = 0.05 + Scan.SameX;

    /// <summary>
    /// A row is missing after so many usual spacings on a grid. Uneven points, as a lidar's, may spread much more.
    /// </summary>
    private const double OnGrid = 1.5, OffGrid = 4.5;

    /// <summary>
    /// On a grid, the middle half of the spacings differ by no more than this share, which rounding for print explains.
    /// </summary>
    private const double Even = 0.15;

    /// <summary>Marks missing rows as no ground, from one usual spacing beyond the points on each side.</summary>
    /// <param name="sorted">From left to right [m].</param>
    /// <param name="spacings">Between them, from the least [m].</param>
    public static IEnumerable<Vector2d> Marked(Vector2d[] sorted, double[] spacings)
    {
        double usual = spacings[spacings.Length / 2];
        bool isGrid = spacings[3 * spacings.Length / 4] - spacings[spacings.Length / 4] <= Even * usual;
        double widest = Math.Max(HoleWidth, (isGrid ? OnGrid : OffGrid) * usual);
        yield return sorted[0];
        foreach (var (before, point) in sorted.Zip(sorted.Skip(1)))
        {
            if (point.X - before.X > widest)
            {
                yield return new(before.X + usual, double.NaN);
            }

            if (point.X - before.X > Math.Max(widest, (OnGrid + 1) * usual))
            {
                yield return new(point.X - usual, double.NaN);
            }

            yield return point;
        }
    }

    /// <summary>Whether a point is one narrow cell with no height, between two that have one.</summary>
    public static bool IsLone(Vector2d[] points, int index) => index > 0 && index + 1 < points.Length
        && !Scan.IsGround(points[index]) && Scan.IsGround(points[index - 1]) && Scan.IsGround(points[index + 1])
        && points[index + 1].X - points[index - 1].X <= 2 * HoleWidth;
}
