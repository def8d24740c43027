namespace Jerboa;

/// <summary>
/// A height map inside a border of unknown cells, so that each of its own has eight neighbours. A cell is an index, and x and y
/// count cells from the border's corner.
/// </summary>
internal sealed class CellGrid
{
    private readonly HeightMap map;

    public CellGrid(HeightMap map)
    {
        this.map = map;
        (Width, Length) = (map.Columns + 2, map.Rows + 2);
        Heights = new double[Width * Length];
        Array.Fill(Heights, double.NaN);
        for (int row = 0; row < map.Rows; row++)
        {
            map.Heights.AsSpan(row * map.Columns, map.Columns).CopyTo(Heights.AsSpan(At(1, row + 1)));
        }

        Sides = [-1, 1, -Width, Width];
        Around = [.. Sides, -Width - 1, -Width + 1, Width - 1, Width + 1];
    }

    /// <summary>Cells along x.</summary>
    public int Width { get; }

    /// <summary>Cells along y.</summary>
    public int Length { get; }

    /// <summary>[m, world]; NaN is unknown.</summary>
    public double[] Heights { get; }

    /// <summary>From a cell to the four that share a side with it.</summary>
    public int[] Sides { get; }

    /// <summary>From a cell to its eight neighbours.</summary>
    public int[] Around { get; }

    /// <summary>Of a cell [m].</summary>
    public (double X, double Y) Size => map.Step;

    public int At(int x, int y) => y * Width + x;

    public (int X, int Y) PlaceOf(int cell) => (cell % Width, cell / Width);

    public bool IsBorder(int cell) => PlaceOf(cell) is var (x, y) && (x == 0 || y == 0 || x == Width - 1 || y == Length - 1);

    /// <summary>The platform on a plane over a convex outline, counter-clockwise [cells].</summary>
    public Platform Lift(IEnumerable<(double X, double Y)> outline, MapPlane plane, bool foothold) => new(
        from corner in outline
        select new Xyz(
            map.Origin.X + (corner.X - 1) * Size.X, map.Origin.Y + (corner.Y - 1) * Size.Y, plane.HeightAt(corner.X, corner.Y)))
    {
        Foothold = foothold,
    };
}
