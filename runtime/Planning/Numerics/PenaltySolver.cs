namespace Jerboa.Planning.Numerics;

/// <summary>Least squares with limits that must hold over continuous time.</summary>
internal interface IProblem
{
    /// <summary>Asks for the unknowns and adds the rows at the current instants.</summary>
    void Evaluate(Evaluation evaluation);

    /// <summary>Looks between the instants, and adds those where a limit is broken. Returns whether it added any.</summary>
    bool AddWorstInstants(Evaluation evaluation);
}

/// <summary>How hard the solver tries.</summary>
/// <param name="Tolerance">It is finished when the constraints hold and a step gains less than this share of the merit.</param>
/// <param name="MostSteps">When to give up.</param>
/// <param name="FirstPenalty">Low for a rough guess, which must travel far; high for one that is nearly right.</param>
internal readonly record struct SolverEffort(double Tolerance, int MostSteps, double FirstPenalty);

/// <summary>
/// Levenberg-Marquardt on a penalty function whose weight rises until the limits hold. It is local: a failure proves nothing.
/// One instance serves one thread, and reuses its memory.
/// </summary>
internal sealed class PenaltySolver(Deadline deadline)
{
    private const double LastPenalty = 1e6;
    private const double FirstDamping = 0.3;
    private const double LeastDamping = 1e-3;

    /// <summary>The weight of an equation over that of a limit.</summary>
    private const double EquationShare = 5;

    /// <summary>The residual at which an equation holds.</summary>
    private const double Balanced = 2e-4;

    /// <summary>
    /// Shares of its promise: a step that gains less than the first is poor, and one that gains more than the second good.
    /// </summary>
    private const double PoorStep = 0.3, GoodStep = 0.7;

    /// <summary>
    /// A correction is damped this much more than its step, so that it mends the constraints and does little else.
    /// </summary>
    private const double CorrectionDamping = 30;

    /// <summary>
    /// The penalty rises by the first factor, or by the second once no constraint is broken by more than the third.
    /// </summary>
    private const double Rise = 6, LastRise = 30, NearlyHolds = 0.02;

    /// <summary>
    /// A step that gains less than twice the tolerance is the last at its penalty, within these shares of the merit.
    /// </summary>
    private const double LeastSlowGain = 0.015, MostSlowGain = 0.06;

    private readonly DampedStep step = new();
    private Evaluation current = new();
    private Evaluation trial = new();
    private Evaluation corrected = new();

    /// <summary>Steps taken over all problems.</summary>
    public long Steps { get; private set; }

    /// <summary>The largest g of the limits, or residual of the equations, where the last problem ended.</summary>
    public double Worst => Math.Max(current.Worst, current.Mismatch > Balanced ? current.Mismatch : double.NegativeInfinity);

    /// <summary>Solves from the problem's own guess, and leaves the problem evaluated at the last point, solved or not.</summary>
    public bool Solve(IProblem problem, SolverEffort effort)
    {
        var (tolerance, mostSteps, penalty) = effort;
        double slowGain = Math.Clamp(2 * tolerance, LeastSlowGain, MostSlowGain);
        Array.Clear(current.Point);
        Array.Clear(current.Shifts);
        Evaluate(problem, current);
        (double damping, double gain, int stalls) = (FirstDamping, 1, 0);
        for (int steps = 0; steps < mostSteps && stalls < 8 && !deadline.Passed; steps++)
        {
            bool limitsHold = current.Worst <= -0.3 * Evaluation.Pad, holds = limitsHold && current.Mismatch <= Balanced;
            if (holds && (gain <= tolerance || steps > 0.8 * mostSteps))
            {
                if (!problem.AddWorstInstants(AtCurrentPoint()))
                {
                    return true;
                }

                Evaluate(problem, current);
            }
            else if (!holds && gain < Math.Max(tolerance, slowGain))
            {
                // Stuck: the limits alone make up the merit, and it no longer falls.
                bool limitsRule = penalty >= LastPenalty || current.Merit(default) < 0.1 * current.Merit(PenaltyOf(penalty));
                stalls = limitsRule && gain < 0.02 ? stalls + (gain < 0.004 ? 2 : 1) : 0;
                double raised = Math.Min(LastPenalty, penalty * (Worst < NearlyHolds ? LastRise : Rise));
                current.UpdateMultipliers(penalty / raised);
                penalty = raised;
            }

            gain = TakeStep(problem, PenaltyOf(penalty), ref damping);
        }

        problem.Evaluate(AtCurrentPoint());
        return false;
    }

    private static Penalty PenaltyOf(double limits) => new(limits, EquationShare * limits);

    private static void Evaluate(IProblem problem, Evaluation evaluation)
    {
        evaluation.Begin(recording: true);
        problem.Evaluate(evaluation);
    }

    private Evaluation AtCurrentPoint()
    {
        trial.MoveTo(current);
        trial.Begin(recording: false);
        return trial;
    }

    /// <summary>Moves to a point of lower merit, if a few tries find one, and returns the share gained.</summary>
    private double TakeStep(IProblem problem, Penalty penalty, ref double damping)
    {
        double merit = current.Merit(penalty);
        for (int tries = 0; tries < 4; tries++)
        {
            double promised = merit - step.Solve(current, penalty, damping);

            // The damping that would have halved the step is about the promise over the step's square.
            double halving = promised / Lanes.Dot(step.Step, step.Step);
            double gained = merit - Follow(problem, current, trial, penalty);
            if (gained < PoorStep * promised && double.IsFinite(gained))
            {
                // Curved constraints spoil a long step that is otherwise good, and a short one from its end mends them.
                step.Solve(trial, penalty, Math.Max(CorrectionDamping * damping, halving));
                if (merit - Follow(problem, trial, corrected, penalty) is var mended && mended > gained)
                {
                    (trial, corrected, gained) = (corrected, trial, mended);
                }
            }

            if (gained > 0)
            {
                if (gained < PoorStep * promised)
                {
                    damping = Math.Max(3 * damping, 0.3 * halving);
                }
                else if (gained > GoodStep * promised)
                {
                    damping = Math.Max(LeastDamping, damping / 4);
                }

                (current, trial) = (trial, current);

                // A poor step is no sign of convergence: count what a better model would have gained.
                return Math.Max(gained, PoorStep * promised) / merit;
            }

            if (!(promised > 1e-6 * merit))
            {
                break;
            }

            damping = Math.Max(8 * damping, halving);
        }

        return 0;
    }

    /// <summary>Evaluates the problem at the end of the last step, and returns the merit there.</summary>
    private double Follow(IProblem problem, Evaluation from, Evaluation to, Penalty penalty)
    {
        Steps++;
        to.MoveTo(from);
        Lanes.AddScaled(to.Point, 1, step.Step);
        Evaluate(problem, to);
        return to.Merit(penalty);
    }
}
