namespace Jerboa.Planning.Paper;

/// <summary>
/// Branch and bound with no binaries. Every choice starts at the root of its tree, and only a choice whose point lies in no
/// leaf is split. It dives from the open node of least bound, so children start from their parent's active set.
/// </summary>
internal sealed unsafe class TreeSearch
{
    /// <summary>A point lies in a leaf when it breaks it by no more than this, in its units.</summary>
    private const double Tolerance = 1e-5;

    private readonly MixedIntegerProgram program;
    private readonly Deadline deadline;
    private readonly LeastDistanceForm form;
    private readonly PackedRegion[] roots;
    private readonly DualActiveSet solver;
    private readonly PriorityQueue<int[], double> open = new();
    private readonly Stack<Relaxation> dive = new(), spare = new();
    private readonly int[] leaves;
    private readonly double[] distances;
    private Solution? best;
    private double cutoff, undecided = double.PositiveInfinity;
    private long nodes;

    public TreeSearch(MixedIntegerProgram program, Deadline deadline)
    {
        (this.program, this.deadline, form) = (program, deadline, new(program));
        var trees = program.Choices.Select(choice => choice.Regions).Distinct().ToDictionary(tree => tree, tree => new PackedRegion(tree));
        roots = [.. program.Choices.Select(choice => trees[choice.Regions])];
        (solver, leaves, distances, cutoff) = (new(form, roots), new int[roots.Length], new double[roots.Length], form.Ceiling);
    }

    public SolverResult Run()
    {
        open.Enqueue(new int[roots.Length], double.NegativeInfinity);
        while (!(program.AnySolution && best is not null) && Bound() < cutoff)
        {
            if (deadline.Passed)
            {
                return Result(Ending.Interrupted);
            }

            if (dive.TryPop(out var state))
            {
                Expand(state);
            }
            else if (open.TryDequeue(out int[]? start, out double bound))
            {
                state = Borrow();
                start.CopyTo(state.Nodes, 0);
                state.Reset();
                Keep(state, Solve(state), bound);
            }
        }

        return Result(undecided < cutoff && !(program.AnySolution && best is not null) ? Ending.Undecided : Ending.Proved);
    }

    private double Bound()
    {
        double bound = open.TryPeek(out _, out double least) ? least : double.PositiveInfinity;
        foreach (var state in dive)
        {
            bound = Math.Min(bound, state.Value);
        }

        return bound;
    }

    private SolverResult Result(Ending ending) =>
        new(ending, best, Math.Min(Math.Min(Bound(), undecided), cutoff) - 2 * LeastDistanceForm.Pull, nodes);

    private Relaxation Borrow() => spare.TryPop(out var state) ? state : new(form);

    private Outcome Solve(Relaxation state)
    {
        nodes++;
        var outcome = solver.Solve(state, cutoff);
        if (outcome == Outcome.Failed)
        {
            state.Reset();
            outcome = solver.Solve(state, cutoff);
        }

        return outcome;
    }

    private void Keep(Relaxation state, Outcome outcome, double bound)
    {
        if (outcome == Outcome.Solved)
        {
            dive.Push(state);
            return;
        }

        undecided = outcome == Outcome.Failed ? Math.Min(undecided, bound) : undecided;
        spare.Push(state);
    }

    private void Expand(Relaxation state)
    {
        if (state.Value >= cutoff)
        {
            Keep(state, Solve(state), state.Value);
            return;
        }

        int choice = -1;
        fixed (double* y = state.Point)
        {
            for (int i = 0; i < roots.Length; i++)
            {
                distances[i] = double.PositiveInfinity;
                Nearest(roots[i][state.Nodes[i]], 0, y + form.Offsets[i], i);
                choice = distances[i] > Tolerance && (choice < 0 || distances[i] > distances[choice]) ? i : choice;
            }
        }

        if (choice < 0)
        {
            double[] values = form.Values(state.Point);
            var found = new Solution(values, [.. leaves], program.Objective(values));
            if (program.Violation(found) <= 2 * Tolerance && (best is null || found.Objective < best.Objective))
            {
                (best, cutoff) = (found, MixedIntegerProgram.Cutoff(found.Objective) + 2 * LeastDistanceForm.Pull);
            }

            Keep(state, solver.Certify(state, cutoff), state.Value);
            return;
        }

        double bound = state.Value;
        var region = roots[choice][state.Nodes[choice]];
        var other = Borrow();
        other.CopyFrom(state);
        (state.Nodes[choice], other.Nodes[choice]) = (region.Left.Node, region.Right.Node);
        Outcome first = Solve(state), second = Solve(other);
        if (first == Outcome.Solved && second == Outcome.Solved)
        {
            (state, other) = state.Value <= other.Value ? (state, other) : (other, state);
            open.Enqueue([.. other.Nodes], other.Value);
            second = Outcome.Pruned;
        }

        Keep(other, second, bound);
        Keep(state, first, bound);
    }

    private void Nearest(PackedRegion region, double excess, double* point, int choice)
    {
        if (excess >= distances[choice] || distances[choice] <= Tolerance)
        {
            return;
        }

        if (region.IsLeaf)
        {
            (distances[choice], leaves[choice]) = (excess, region.Node);
            return;
        }

        double left = Math.Max(excess, region.Left.Excess(point)), right = Math.Max(excess, region.Right.Excess(point));
        Nearest(left <= right ? region.Left : region.Right, Math.Min(left, right), point, choice);
        Nearest(left <= right ? region.Right : region.Left, Math.Max(left, right), point, choice);
    }
}
