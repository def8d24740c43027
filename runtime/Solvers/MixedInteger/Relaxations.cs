namespace Jerboa.Solvers;

/// <summary>Solves and counts the relaxations of one program, and reuses their memory.</summary>
internal sealed class Relaxations
{
    private readonly RelaxationSolver solver;
    private readonly Stack<Relaxation> spare = new();

    public Relaxations(MixedIntegerProgram program)
    {
        var packed = program.Choices.Select(choice => choice.Regions).Distinct()
            .ToDictionary(tree => tree, tree => new PackedRegion(tree));
        Form = new(program);
        Roots = [.. program.Choices.Select(choice => packed[choice.Regions])];
        solver = new(Form, Roots);
    }

    public LeastDistanceForm Form { get; }

    /// <summary>The tree of each choice.</summary>
    public PackedRegion[] Roots { get; }

    public long Solved { get; private set; }

    public long Steps => solver.Steps;

    public Relaxation Borrow() => spare.TryPop(out var state) ? state : new(Form);

    public void Return(Relaxation state) => spare.Push(state);

    /// <summary>Solves from the state that it is in and, should rounding spoil that, once more from the start.</summary>
    public void Solve(Relaxation state, double cutoff)
    {
        Solved++;
        if ((state.Verdict = solver.Solve(state, cutoff)) == Verdict.Failed)
        {
            state.Reset();
            state.Verdict = solver.Solve(state, cutoff);
        }
    }

    /// <summary>A solved state's bound, from its multipliers alone.</summary>
    public double Proved(Relaxation state) => solver.Bound(state);
}
