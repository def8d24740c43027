namespace Jerboa.Solvers;

/// <summary>
/// Branch and bound with no binaries. Every choice starts at the root of its tree, and only a choice whose point lies in no
/// leaf is split. Children start from their parent's active set, at a tenth of the cost of an open node. So the search dives
/// from the open node of least bound: down the best children until it has a solution, and depth first from then on.
/// </summary>
internal sealed class TreeSearch
{
    /// <summary>A rough program ends at its first solution, or with none after this many relaxations, which repeats.</summary>
    private const int MostRoughNodes = 200;

    private readonly MixedIntegerProgram program;
    private readonly Deadline deadline;
    private readonly Relaxations relaxations;
    private readonly Branching branching;
    private readonly OpenNodes open;

    /// <summary>Solved states, each with its proved bound.</summary>
    private readonly Stack<(Relaxation State, double Bound)> dive = new();
    private Solution? best;

    /// <summary>A relaxation whose bound reaches this holds nothing better.</summary>
    private double cutoff;

    /// <summary>The least bound of the relaxations that rounding spoiled.</summary>
    private double undecided = double.PositiveInfinity;

    public TreeSearch(MixedIntegerProgram program, Deadline deadline)
    {
        (this.program, this.deadline) = (program, deadline);
        relaxations = new(program);
        branching = new(relaxations, program.IsRough);
        open = new(program.Choices.Count);
        cutoff = relaxations.Form.Ceiling;
        open.Add(new int[program.Choices.Count], double.NegativeInfinity);
    }

    /// <summary>Of the active-set method so far. A node may take one or hundreds, so this measures work better.</summary>
    public long Steps => relaxations.Steps;

    private bool IsSatisfied => best is not null && (program.AnySolution || program.IsRough);

    /// <summary>Searches until it has solved this many relaxations in all. Another call goes on from there.</summary>
    public SolverResult Run(long mostNodes)
    {
        mostNodes = program.IsRough ? Math.Min(mostNodes, MostRoughNodes) : mostNodes;
        while (!IsSatisfied && (dive.Count > 0 || open.Bound < cutoff))
        {
            if (deadline.Passed || relaxations.Solved >= mostNodes)
            {
                return Result(Ending.Interrupted);
            }

            if (dive.TryPop(out var next))
            {
                Expand(next.State, next.Bound);
                relaxations.Return(next.State);
            }
            else
            {
                Reopen();
            }
        }

        return Result(undecided < cutoff && !IsSatisfied ? Ending.Undecided : Ending.Proved);
    }

    /// <summary>Relaxations' bounds include the form's pull, and a certificate may fall short by as much again.</summary>
    private SolverResult Result(Ending ending)
    {
        double bound =
            dive.Aggregate(Math.Min(Math.Min(open.Bound, undecided), cutoff), (least, next) => Math.Min(least, next.Bound));
        return new(ending, best, bound - 2 * LeastDistanceForm.Pull, relaxations.Solved);
    }

    private void Reopen()
    {
        double bound = open.Bound;
        var state = relaxations.Borrow();
        open.Take(state.Nodes);
        state.Reset();
        relaxations.Solve(state, cutoff);
        File(state, bound, diving: true);
    }

    private void Expand(Relaxation state, double bound)
    {
        if (bound >= cutoff)
        {
            return;
        }

        if (branching.IsSolution(state))
        {
            Accept(state);
            undecided = bound >= cutoff ? undecided : Math.Min(undecided, bound);
            return;
        }

        var children = branching.Split(state, cutoff, nodes => open.Add(nodes, bound));
        children.Sort(static (a, b) => b.Value.CompareTo(a.Value));
        for (int i = 0; i < children.Count; i++)
        {
            File(children[i], bound, diving: i == children.Count - 1 || best is not null || open.IsFull);
        }
    }

    /// <summary>Keeps a solution if it is better, and the program's own data bear it out.</summary>
    private void Accept(Relaxation state)
    {
        double[] values = relaxations.Form.Values(state.Point);
        var found = new Solution(values, [.. branching.Leaves], program.Objective(values));
        if (program.Violation(found) <= 2 * Branching.Tolerance && (best is null || found.Objective < best.Objective))
        {
            best = found;
            cutoff = program.Cutoff(found.Objective) + 2 * LeastDistanceForm.Pull;
        }
    }

    /// <summary>Puts a state whose solve has ended in its place, given its parent's bound.</summary>
    private void File(Relaxation state, double bound, bool diving)
    {
        if (state.Verdict == Verdict.Solved)
        {
            bound = double.MaxNumber(bound, relaxations.Proved(state));
            if (diving)
            {
                dive.Push((state, bound));
                return;
            }

            open.Add(state.Nodes, bound);
        }
        else if (state.Verdict == Verdict.Failed)
        {
            undecided = Math.Min(undecided, bound);
        }

        relaxations.Return(state);
    }
}
