namespace Jerboa.Planning;

/// <summary>A way to solve a mixed-integer program. Every solver gets the same model.</summary>
public abstract class MixedIntegerSolver
{
    internal MixedIntegerSolver()
    {
    }

    /// <summary>
    /// The built-in search over trees of convex hulls. It finds a plan first, in windows of a few jumps if need be, and then
    /// improves and proves for a fixed amount of work.
    /// </summary>
    public static MixedIntegerSolver Tree { get; } = new TreeSolver();

    /// <summary>The same search on the whole program alone, until its optimum is proved or the time limit has passed.</summary>
    public static MixedIntegerSolver Exhaustive { get; } = new TreeSolver();

    internal abstract SolverResult Solve(MixedIntegerProgram program, Deadline deadline);

    private sealed class TreeSolver : MixedIntegerSolver
    {
        internal override SolverResult Solve(MixedIntegerProgram program, Deadline deadline) =>
            new TreeSearch(program, deadline).Run(long.MaxValue);
    }
}
