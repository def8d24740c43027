namespace Jerboa.Planning.Refinement;

/// <summary>Phases on the exact model, joined by construction: there are limits, but no equations to satisfy.</summary>
/// <param name="spent">The guess of the share of the reserve that is spent, or null when none may be.</param>
internal abstract class MotionProblem(double? spent) : IProblem
{
    /// <summary>The share of the reserve that the last evaluation spent.</summary>
    public double Spent { get; private set; }

    protected PhaseModel[] Models { get; init; } = [];

    public void Evaluate(Evaluation evaluation)
    {
        Build(evaluation, Kept(evaluation));
        foreach (var model in Models)
        {
            model.AddRows(evaluation);
        }
    }

    public bool AddWorstInstants(Evaluation evaluation)
    {
        Build(evaluation, Kept(evaluation));
        bool added = false;
        foreach (var model in Models)
        {
            added |= model.AddWorstInstants(evaluation);
        }

        return added;
    }

    /// <summary>Asks for the unknowns and sets the curves of every phase.</summary>
    protected abstract void Build(Evaluation evaluation, Form kept);

    private Form Kept(Evaluation evaluation)
    {
        if (spent is null)
        {
            return 1;
        }

        var share = evaluation.Unknown(spent.Value, 3);
        Spent = Math.Clamp(share.Value, 0, 1);
        evaluation.Limit(0.5 * (share - 1));
        evaluation.Cost(share, Preferences.Spend);
        return -share + 1;
    }
}
