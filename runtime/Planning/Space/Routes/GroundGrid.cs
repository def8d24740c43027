namespace Jerboa.Planning.Space;

/// <summary>
/// The terrain sampled on a fine grid, only where a route search looks: the height of each cell, and its room from an edge. The
/// grid is in the frame of a placement, so that a course gets the same route wherever it lies and however it is turned.
/// </summary>
internal sealed class GroundGrid
{
    /// <summary>The side of a cell, and the most room that is measured, in leg lengths.</summary>
    private const double CellShare = 0.03, MostRoomShare = 0.33;

    /// <summary>A tile has 2 to this power cells along each side.</summary>
    private const int TileBits = 5, TileMask = (1 << TileBits) - 1;

    private readonly Dictionary<(int, int), Cell[]> tiles = [];

    /// <summary>The cells around one, nearest first, each with the room [m] that there is if it is beyond an edge.</summary>
    private readonly (int Column, int Row, float Room)[] around;
    private readonly JumpContext context;
    private readonly Landscape ground;
    private readonly Basis axes;
    private readonly Xyz origin;
    private readonly double size;
    private ((int, int) Key, Cell[]? Cells) last;

    public GroundGrid(JumpContext context, Landscape ground, Placement frame)
    {
        (this.context, this.ground) = (context, ground);
        (axes, origin) = (Basis.World.AboutZ(frame.Yaw), new(frame.X, frame.Y, 0));
        size = CellShare * context.Length;
        MostRoom = MostRoomShare * context.Length;
        int reach = (int)Math.Ceiling(MostRoom / size) + 1;
        around =
        [
            .. from column in Enumerable.Range(-reach, 2 * reach + 1)
               from row in Enumerable.Range(-reach, 2 * reach + 1)
               let room = size * (double.Hypot(column, row) - 1)
               where room < MostRoom
               orderby room
               select (column, row, (float)room),
        ];
    }

    /// <summary>[m]</summary>
    public double MostRoom { get; }

    /// <summary>[m]; minus infinity in a gap.</summary>
    public double HeightAt(double x, double y) => At(IndexOf(x), IndexOf(y)).Height;

    /// <summary>
    /// How far [m] a foot can be off a place and still stand on the same plane, to within a cell. Negative where it cannot stand.
    /// </summary>
    public double RoomAt(double x, double y)
    {
        int column = IndexOf(x), row = IndexOf(y);
        ref var cell = ref At(column, row);
        return cell.Room ??= Measure(column, row, cell.Foothold);
    }

    private int IndexOf(double coordinate) => (int)Math.Floor(coordinate / size + 0.5);

    private float Measure(int column, int row, Platform? own)
    {
        var level = own;
        foreach (var (across, along, room) in around)
        {
            var other = At(column + across, row + along).Foothold;
            if (other is null || (other != level && !(Landscape.AreLevel(own!, other) && own!.Friction == other.Friction)))
            {
                return room;
            }

            level = other;
        }

        return (float)MostRoom;
    }

    private ref Cell At(int column, int row)
    {
        var key = (column >> TileBits, row >> TileBits);
        if (last.Cells is null || last.Key != key)
        {
            last = (key, tiles.GetValueOrDefault(key) ?? (tiles[key] = new Cell[1 << (2 * TileBits)]));
        }

        ref var cell = ref last.Cells[((row & TileMask) << TileBits) + (column & TileMask)];
        if (!cell.IsKnown)
        {
            var (x, y, _) = origin + axes.Apply(new(column * size, row * size, 0));
            var top = ground.At(x, y);
            cell.IsKnown = true;
            cell.Height = (float)(top?.HeightAt(x, y) ?? double.NegativeInfinity);
            cell.Foothold = top is { Foothold: true } && Holds(top) ? top : null;
        }

        return ref cell;
    }

    /// <summary>Whether a foot can rest on it.</summary>
    private bool Holds(Platform platform) =>
        double.Hypot(platform.Normal.X, platform.Normal.Y) < (platform.Friction ?? context.Robot.Friction) * platform.Normal.Z;

    private struct Cell
    {
        public bool IsKnown;
        public float Height;
        public float? Room;
        public Platform? Foothold;
    }
}
