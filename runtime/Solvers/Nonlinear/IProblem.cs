namespace Jerboa.Solvers;

/// <summary>
/// Least squares under equations and limits. It may be the transcription of a problem in continuous time, on a mesh that the
/// solver has it refine.
/// </summary>
internal interface IProblem
{
    /// <summary>Asks for the unknowns, and adds the rows on the present mesh.</summary>
    void Evaluate(Evaluation evaluation);

    /// <summary>
    /// Evaluates it between the nodes too. Returns the problem that starts from this point on the mesh that it calls for, and
    /// whether the point holds there as it is.
    /// </summary>
    (IProblem Finer, bool Holds) Inspect(Evaluation evaluation);
}
