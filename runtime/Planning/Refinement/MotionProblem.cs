namespace Jerboa.Planning.Refinement;

/// <summary>
/// A chain of phases on the exact model. Poses, and the rates that must be continuous, are joined by construction. Equations
/// remain only where legs have mass or one foot stands alone, and the rest are limits.
/// </summary>
internal class MotionProblem : IProblem
{
    /// <summary>The size of a large change in the share of the reserve that is spent.</summary>
    private const double LargeSpending = 3;

    /// <summary>Weighs the limit that no more than the whole reserve is spent.</summary>
    private const double SpendingScale = 0.5;

    private readonly Transcription transcription;
    private readonly double? guessedSpent;

    /// <param name="context">Robot and ground.</param>
    /// <param name="guess">The phases in order, with at most one flight.</param>
    /// <param name="ends">What is given of the first and the last state.</param>
    /// <param name="spent">The guess of the share of the reserve that is spent, or null when none may be.</param>
    public MotionProblem(JumpContext context, Stage[] guess, MotionEnds ends, double? spent)
    {
        Context = context;
        guessedSpent = spent;
        Phases = PhaseChain.Of(context, guess, ends.First is not null);
        transcription = new(context, Phases, ends) { IsAtTheLimit = spent is not null };
    }

    /// <summary>The share of the reserve that the last evaluation spent.</summary>
    public double Spent { get; private set; }

    /// <summary>The duration [s] of all that comes before the flight, when it is not free.</summary>
    public double? PushTime { get; init; }

    /// <summary>Whether time is worth more than effort.</summary>
    public bool IsTimed { get; init; }

    protected JumpContext Context { get; }

    protected PhaseModel[] Phases { get; }

    public void Evaluate(Evaluation evaluation)
    {
        var rows = Build(evaluation);
        SecondCore.For(Phases.Length, i => Phases[i].AddRows(rows[i]));
    }

    public bool AddWorstInstants(Evaluation evaluation)
    {
        var rows = Build(evaluation);
        bool[] added = new bool[Phases.Length];
        SecondCore.For(Phases.Length, i => added[i] = Phases[i].AddWorstInstants(rows[i]));
        return added.Contains(true);
    }

    /// <summary>The phases at the last evaluation.</summary>
    public Sketch[] ToSketches() =>
        [.. Phases.Select((phase, i) => phase.ToSketch(transcription.PoseAt(i), transcription.PoseAt(i + 1)))];

    /// <summary>The x of each foot after the flight, if it is free.</summary>
    protected virtual PerLeg<Differentiable>? LandingFeet(Evaluation evaluation) => null;

    /// <summary>Adds the rows of the task, given the last instant.</summary>
    protected virtual void AddEnd(Instant last)
    {
    }

    /// <summary>Makes every curve, and returns a place for the rows of each phase.</summary>
    private NodeRows[] Build(Evaluation evaluation)
    {
        transcription.Ask(evaluation, PushTime);
        var feet = LandingFeet(evaluation);
        transcription.Join(evaluation, feet, Kept(evaluation));
        AddEnd(transcription.LastInstant(evaluation));
        foreach (var phase in IsTimed ? Phases : [])
        {
            double root = Math.Sqrt(phase.Duration.Value / Context.Time);
            evaluation.Cost(phase.Duration.Apply(root, 0.5 / (root * Context.Time)), Preferences.Haste);
        }

        return Array.ConvertAll(Phases, phase => evaluation.AddPhase(phase.Curves));
    }

    private Differentiable Kept(Evaluation evaluation)
    {
        if (guessedSpent is null)
        {
            return 1;
        }

        var share = evaluation.Unknown(guessedSpent.Value, LargeSpending);
        Spent = Math.Clamp(share.Value, 0, 1);
        evaluation.Limit(SpendingScale * (share - 1));
        evaluation.Cost(share, Preferences.Spend);
        return -share + 1;
    }
}
