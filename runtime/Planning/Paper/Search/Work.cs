namespace Jerboa.Planning.Paper;

/// <summary>Counts what searches have done. Unlike time, it is the same in every run.</summary>
internal sealed class Work
{
    /// <summary>A search is checked against its limit after this many nodes.</summary>
    private const int Slice = 16;

    /// <summary>Copying a node's state and choosing its branches take about as long as this many steps.</summary>
    private const int StepsPerNode = 8;

    /// <summary>The result of a search that has done nothing yet.</summary>
    public static SolverResult NotBegun { get; } = new(Ending.Interrupted, null, 0, 0);

    public long Nodes { get; set; }

    /// <summary>In steps of the active-set method on a program of one jump.</summary>
    public long Units { get; private set; }

    /// <summary>Runs a tree search on from its last result, until it ends or <see cref="Units"/> reaches a limit.</summary>
    public SolverResult Run(TreeSearch tree, SolverResult result, int jumps, long limit, Deadline deadline)
    {
        // A step's dense algebra grows with the square of the variables, and its search for a broken row with their number.
        int unitsPerStep = jumps * (jumps + 1) / 2;
        while (result.Ending == Ending.Interrupted && Units < limit && !deadline.Passed)
        {
            long nodes = result.Nodes, steps = tree.Steps;
            result = tree.Run(nodes + Slice);
            Nodes += result.Nodes - nodes;
            Units += (tree.Steps - steps + StepsPerNode * (result.Nodes - nodes)) * unitsPerStep;
        }

        return result;
    }
}
