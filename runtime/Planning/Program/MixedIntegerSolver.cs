using Jerboa.Planning.Program;

namespace Jerboa.Planning;

/// <summary>A way to solve the paper's mixed-integer program. Every solver gets the same model.</summary>
public abstract class MixedIntegerSolver
{
    internal MixedIntegerSolver()
    {
    }

    /// <summary>The built-in search over trees of convex hulls.</summary>
    public static MixedIntegerSolver Tree { get; } = TreeWithin(long.MaxValue);

    /// <summary>The tree search, interrupted once a program has taken this many nodes. Unlike a time limit, it repeats.</summary>
    internal static MixedIntegerSolver TreeWithin(long nodes) => new TreeSolver(nodes);

    internal abstract SolverResult Solve(MixedIntegerProgram program, Deadline deadline);

    private sealed class TreeSolver(long nodes) : MixedIntegerSolver
    {
        internal override SolverResult Solve(MixedIntegerProgram program, Deadline deadline) =>
            new TreeSearch(program, deadline).Run(nodes);
    }
}
