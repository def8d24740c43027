using Jerboa.Planning.Paper;

namespace Jerboa.Planning;

/// <summary>A way to solve the paper's mixed-integer program. Every solver gets the same model.</summary>
public abstract class MixedIntegerSolver
{
    internal MixedIntegerSolver()
    {
    }

    /// <summary>The built-in search over trees of convex hulls.</summary>
    public static MixedIntegerSolver Tree { get; } = new TreeSolver();

    internal abstract SolverResult Solve(MixedIntegerProgram program, Deadline deadline);

    private sealed class TreeSolver : MixedIntegerSolver
    {
        internal override SolverResult Solve(MixedIntegerProgram program, Deadline deadline) =>
            new TreeSearch(program, deadline).Run();
    }
}
