using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Jerboa.Solvers;

/// <summary>
/// The rows at the nodes of one phase, with their derivatives by the quantities of a node and not yet by the unknowns. Most rows
/// never count in a step, so most never need more. Each phase has its own, and they can be filled at the same time.
/// </summary>
internal sealed class NodeRows(Evaluation evaluation)
{
    /// <summary>Enough for most phases. Memory that is never written costs nothing.</summary>
    private const int FirstCapacity = 1024;

    private readonly Curve[] curves = new Curve[Dual.Slots];
    private readonly List<GridPoint> nodes = [];
    private Row[] rows = GC.AllocateUninitializedArray<Row>(FirstCapacity);
    private Part[] parts = GC.AllocateUninitializedArray<Part>(FirstCapacity);
    private int rowCount;
    private int partCount;

    /// <summary>A bit for each quantity that has a curve.</summary>
    private uint present;

    public Evaluation Evaluation => evaluation;

    /// <summary>The curve of each quantity; an empty one where the phase lacks it.</summary>
    public ReadOnlySpan<Curve> Curves => curves;

    public ReadOnlySpan<GridPoint> Nodes => CollectionsMarshal.AsSpan(nodes);

    public ReadOnlySpan<Row> Rows => rows.AsSpan(0, rowCount);

    /// <summary>In the order of their rows.</summary>
    public ReadOnlySpan<Part> Parts => parts.AsSpan(0, partCount);

    /// <summary>The largest g of the limits so far.</summary>
    public double Worst { get; set; }

    public void Begin(ReadOnlySpan<Curve> quantities)
    {
        quantities.CopyTo(curves);
        nodes.Clear();
        rowCount = partCount = 0;
        present = 0;
        Worst = double.NegativeInfinity;
        for (int quantity = 0; quantity < curves.Length; quantity++)
        {
            present |= curves[quantity].Points.IsEmpty ? 0 : 1u << quantity;
        }
    }

    /// <summary>The rows that follow belong to this node.</summary>
    public void MoveTo(GridPoint node) => nodes.Add(node);

    /// <summary>Counts a limit's g toward <see cref="Worst"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(double excess)
    {
        if (excess > Worst || double.IsNaN(excess))
        {
            Worst = excess;
        }
    }

    /// <summary>Adds a row whose residual changes as a dual of this node does.</summary>
    public void Add(Row row, in Dual change)
    {
        if (rowCount == rows.Length)
        {
            Array.Resize(ref rows, 2 * rows.Length);
        }

        rows[rowCount++] = row;
        AddPart(nodes.Count - 1, change);
    }

    /// <summary>The last row's residual also changes as a dual of the node before does.</summary>
    public void AddEarlier(in Dual change) => AddPart(nodes.Count - 2, change);

    private void AddPart(int node, in Dual change)
    {
        if (partCount == parts.Length)
        {
            Array.Resize(ref parts, 2 * parts.Length);
        }

        ref var part = ref parts[partCount++];
        (part.Row, part.Node) = (rowCount - 1, node);
        uint used = change.CopyDerivatives(part.Derivatives);
        part.Quantities = used & present;
        if (used != part.Quantities)
        {
            // Only a derivative that is not a number reaches a quantity that the phase lacks.
            Worst = double.NaN;
        }
    }

    /// <summary>What one node contributes to the gradient of one row.</summary>
    internal struct Part
    {
        public PerQuantity Derivatives;

        /// <summary>A bit for each derivative that is not zero.</summary>
        public uint Quantities;

        public int Row;
        public int Node;
    }
}

/// <summary>A number for each slot of a <see cref="Dual"/>.</summary>
[InlineArray(Dual.Slots)]
internal struct PerQuantity
{
    private float element;
}
