using System.Runtime.CompilerServices;

namespace Jerboa.Planning.Space;

/// <summary>
/// An endless grid with some layers, whose memory is taken a square tile at a time. A new cell has the default.
/// </summary>
internal sealed class Tiles<T>(int layers = 1)
{
    /// <summary>A tile has 2 to this power cells along each side, and so many tiles along each side are kept at hand.</summary>
    private const int CellBits = 3, HandBits = 5;

    private readonly Dictionary<(int, int), T[]> all = [];

    /// <summary>By the last bits of a tile's column and row, which is several times quicker than the dictionary.</summary>
    private readonly (int Column, int Row, T[]? Cells)[] atHand = new (int, int, T[]?)[1 << (2 * HandBits)];

    public ref T this[int column, int row, int layer = 0]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int across = column >> CellBits, along = row >> CellBits;
            ref var tile = ref atHand[Wrapped(across, along, HandBits)];
            if (tile.Cells is null || tile.Column != across || tile.Row != along)
            {
                tile = (across, along, TileAt(across, along));
            }

            return ref tile.Cells![(layer << (2 * CellBits)) + Wrapped(column, row, CellBits)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Wrapped(int column, int row, int bits) =>
        ((row & ((1 << bits) - 1)) << bits) + (column & ((1 << bits) - 1));

    private T[] TileAt(int column, int row) =>
        all.GetValueOrDefault((column, row)) ?? (all[(column, row)] = new T[layers << (2 * CellBits)]);
}
