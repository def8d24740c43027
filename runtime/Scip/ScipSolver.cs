using System.Runtime.CompilerServices;
using Jerboa.Planning;
using Jerboa.Solvers;

namespace Jerboa.Scip;

/// <summary>
/// Solves the paper's program as the paper does, with a binary and big-M rows for every alternative, in SCIP. It is the
/// reference for <see cref="MixedIntegerSolver.Tree"/>, and far slower. OR-Tools' native files are loaded at the first solve;
/// where they are absent, that throws an <see cref="InputException"/>.
/// </summary>
public sealed class ScipSolver : MixedIntegerSolver
{
    internal override SolverResult Solve(MixedIntegerProgram program, Deadline deadline)
    {
        try
        {
            return Search(program, deadline);
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException or FileNotFoundException)
        {
            throw new InputException(
                $"The SCIP solver needs OR-Tools' native files, which are not in {AppContext.BaseDirectory}. "
                + "For the installed tool, install the same version of jerboa-pipeline beside it. Otherwise copy them there "
                + "(make publish leaves them in out/publish/RID-scip), or use the tree solver.");
        }
    }

    // Kept apart so that a missing assembly fails inside the caller's try block.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static SolverResult Search(MixedIntegerProgram program, Deadline deadline)
    {
        NativeFiles.BorrowFromPipeline();
        using var model = new BigMModel(program, deadline);
        return new CuttingPlanes(program, model, deadline).Run();
    }
}
