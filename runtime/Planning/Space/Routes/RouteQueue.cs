using System.Runtime.CompilerServices;

namespace Jerboa.Planning.Space;

/// <summary>A route as far as one stance, by its last jump. Its cost is in units of one easy jump.</summary>
internal sealed record RouteNode(RouteNode? Before, JumpEffort Effort, LatticePoint Point, Stance Stance, int Jumps, double Cost)
{
    /// <summary>Null until the ground under the jump has been looked at closely, and where it has none.</summary>
    public Hurdle? Hurdle { get; init; }

    /// <summary>Whether the route ends here.</summary>
    public bool IsLast { get; init; }
}

/// <summary>
/// The open nodes of a search, least priority first. As in hybrid A*, the lattice's points are grouped in cells, and only the
/// best node of a cell is taken. On courses of stones that makes the routes 1% dearer.
/// </summary>
/// <param name="countsJumps">Whether nodes compete for a cell only with those of as many jumps.</param>
internal sealed class RouteQueue(bool countsJumps)
{
    /// <summary>A cell has so many steps along x, y and the heading. It is odd, so that left and right are alike.</summary>
    private const int CellSteps = 3;

    private readonly PriorityQueue<RouteNode, double> open = new();

    /// <summary>By the count of jumps: the least priority in each cell, if any; minus infinity once it is closed.</summary>
    private readonly List<Tiles<double?>> cells = [];

    /// <summary>A node at a point is of use only with a priority under this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ToBeat(LatticePoint point, int jumps) => CellOf(point, jumps) ?? double.PositiveInfinity;

    /// <summary>The node takes the place of any other in its cell. One that ends a route competes with none.</summary>
    public void Add(RouteNode node, double priority)
    {
        if (!node.IsLast)
        {
            CellOf(node.Point, node.Jumps) = priority;
        }

        if (double.IsFinite(priority))
        {
            open.Enqueue(node, priority);
        }
    }

    /// <summary>The next node that still holds its cell, which this closes.</summary>
    public (RouteNode Node, double Priority)? Take()
    {
        while (open.TryDequeue(out var node, out double priority))
        {
            if (node.IsLast)
            {
                return (node, priority);
            }

            if (priority <= ToBeat(node.Point, node.Jumps))
            {
                CellOf(node.Point, node.Jumps) = double.NegativeInfinity;
                return (node, priority);
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Grouped(int steps) => (steps + Math.Sign(steps) * (CellSteps / 2)) / CellSteps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double? CellOf(LatticePoint point, int jumps)
    {
        const int Headings = Lattice.Headings / CellSteps;
        int layer = countsJumps ? jumps : 0;
        while (cells.Count <= layer)
        {
            cells.Add(new(Headings));
        }

        return ref cells[layer][Grouped(point.Column), Grouped(point.Row), Grouped(point.Heading) % Headings];
    }
}
