namespace Jerboa;

/// <summary>The planes of a map, and the cells that lie in each.</summary>
/// <param name="Cells">The map.</param>
/// <param name="Labels">For each cell, the index of its plane; zero for none.</param>
/// <param name="Planes">By that index.</param>
/// <param name="Sigma">The noise that was allowed for [m].</param>
internal sealed record Segmentation(CellGrid Cells, int[] Labels, MapPlane[] Planes, double Sigma)
{
    /// <summary>
    /// A cell that misses a plane by more standard deviations than this is not on it. Noise does so once in 16,000.
    /// </summary>
    public const double MostDeviations = 4;

    /// <summary>
    /// How far [cells] ground can reach past the middle of the last cell that lies on it: to that cell's side, and through the
    /// next, whose height is a blend.
    /// </summary>
    public const double Reach = 1.5;

    /// <summary>
    /// Ground that only continues a plane is this far under it [m]. Where it overlaps a foothold of that plane, the foothold is
    /// then the ground, and yet the two <see cref="Landscape.AreLevel"/>.
    /// </summary>
    private const double Sunk = 1e-7;

    /// <summary>How many planes have cells.</summary>
    public int Count { get; init; }

    /// <summary>The farthest that a cell lies over or under its plane [m].</summary>
    public double LargestMiss { get; init; }

    /// <summary>[m]</summary>
    public double Limit => MostDeviations * Sigma;

    /// <summary>
    /// The plane of the square between the middles of a cell and of the three next along x and y, if they share one.
    /// </summary>
    public int SquareAt(int cell)
    {
        int label = Labels[cell], above = cell + Cells.Width;
        return label != 0 && Labels[cell + 1] == label && Labels[above] == label && Labels[above + 1] == label ? label : 0;
    }

    /// <summary>Whether a foothold reaches to the middle of a cell.</summary>
    public bool IsStoodOn(int cell) => Labels[cell] != 0
        && (SquareAt(cell) | SquareAt(cell - 1) | SquareAt(cell - Cells.Width) | SquareAt(cell - Cells.Width - 1)) != 0;

    /// <summary>Of a plane over a cell [m].</summary>
    public double HeightOf(int label, int cell)
    {
        var (x, y) = Cells.PlaceOf(cell);
        return Planes[label].HeightAt(x, y);
    }

    /// <summary>Ground in a plane that may be there, and so is an obstacle but no foothold.</summary>
    public Platform Rim(IEnumerable<(double X, double Y)> outline, int label) =>
        Cells.Lift(outline, Planes[label] with { Height = Planes[label].Height - Sunk }, foothold: false);
}
