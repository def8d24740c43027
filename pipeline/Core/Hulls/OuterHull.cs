using Jerboa.Pipeline.Polytopes;

namespace Jerboa.Pipeline.Hulls;

/// <summary>Outer approximations of hulls with a limited number of faces, which the search prices at every step.</summary>
/// <param name="all">Every point that a hull may hold. Hulls are made with each axis scaled by their extent.</param>
/// <param name="mostFaces">The limit.</param>
internal sealed class OuterHull(Vector3d[] all, int mostFaces)
{
    /// <summary>Halfspaces are stored as whole multiples of the inverse of this.</summary>
    private const double Grid = 1e9;

    /// <summary>Room, in the scaled space, for corners that a hull merged and for the rounding of the cells' own faces.</summary>
    private const double Slack = 2e-8;

    private readonly Vector3d extent =
        new(Extent(all, point => point.U), Extent(all, point => point.V), Extent(all, point => point.W));

    public Vector3d Scaled(Vector3d point) => new(point.U / extent.U, point.V / extent.V, point.W / extent.W);

    /// <summary>
    /// Unscaled halfspaces that hold a scaled hull. Offsets are taken after the normals are rounded, and rounded up.
    /// </summary>
    public Halfspace[] Faces(Polytope hull) =>
    [
        .. Normals(hull).Select(scaled =>
        {
            var unit = Scaled(scaled).Unit;
            var normal = new Vector3d(Rounded(unit.U), Rounded(unit.V), Rounded(unit.W));
            var along = new Vector3d(normal.U * extent.U, normal.V * extent.V, normal.W * extent.W);
            return normal.AtMost(Math.Ceiling(Grid * (hull.Support(along) + Slack * along.Length)) / Grid + 0.0);
        }),
    ];

    private static double Extent(Vector3d[] points, Func<Vector3d, double> part) =>
        points.Length > 0 && points.Max(part) - points.Min(part) is > 0 and var extent ? extent : 1;

    private static double Rounded(double value) => Math.Round(Grid * value) / Grid + 0.0;

    /// <summary>Twice the area of a large triangle in a facet.</summary>
    private static double Size(Polytope hull, Halfspace facet)
    {
        var corners = Array.FindAll(hull.Vertices, corner => corner.Beyond(facet) > -10 * Slack);
        if (corners.Length < 3)
        {
            return 0;
        }

        var a = corners.MaxBy(corner => (corner - corners[0]).Length);
        var b = corners.MaxBy(corner => (corner - a).Length);
        return corners.Max(corner => (b - a).Cross(corner - a).Length);
    }

    /// <summary>
    /// Leaving a facet out adds a wedge as high as its width times its angle to the nearest normal that is kept.
    /// The facet with the highest wedge is kept next.
    /// </summary>
    private Vector3d[] Normals(Polytope hull)
    {
        var normals = Array.ConvertAll(hull.Facets, Vector3d.NormalOf);
        if (normals.Length <= mostFaces)
        {
            return normals;
        }

        double[] sizes = Array.ConvertAll(hull.Facets, facet => Size(hull, facet) + 1e-12);
        double[] wedges = [.. sizes.Select(size => 2 * size)];
        var kept = new Vector3d[mostFaces];
        for (int k = 0; k < kept.Length; k++)
        {
            kept[k] = normals[Array.IndexOf(wedges, wedges.Max())];
            for (int i = 0; i < normals.Length; i++)
            {
                wedges[i] = Math.Min(wedges[i], sizes[i] * (1 - normals[i].Dot(kept[k])));
            }
        }

        return kept;
    }
}
