namespace Jerboa.Solvers;

/// <summary>Least squares with limits that must hold over continuous time.</summary>
internal interface IProblem
{
    /// <summary>Asks for the unknowns and adds the rows at the current instants.</summary>
    void Evaluate(Evaluation evaluation);

    /// <summary>Looks between the instants, and adds those where a limit is broken. Returns whether it added any.</summary>
    bool AddWorstInstants(Evaluation evaluation);
}

/// <summary>
/// Levenberg-Marquardt on a penalty function whose weight rises until the limits hold. It is local: a failure proves nothing.
/// One instance serves one thread, and reuses its memory.
/// </summary>
internal sealed class PenaltySolver(Deadline deadline)
{
    private const double FirstDamping = 0.3;

    /// <summary>A limit holds when it keeps this much of its padding, and an equation when it is met to this residual.</summary>
    private const double Inside = 0.3 * Evaluation.Pad, Balanced = 2e-4;

    /// <summary>After this share of its steps, the solver takes the first point that holds.</summary>
    private const double Late = 0.8;

    /// <summary>A step that gains less than the first share of its promise is poor; one over the second is good.</summary>
    private const double PoorStep = 0.3, GoodStep = 0.7;

    /// <summary>The factors on the damping after a good step, a poor one and one that gained nothing.</summary>
    private const double AfterGood = 0.25, AfterPoor = 3, AfterFailed = 8;

    /// <summary>
    /// A correction is damped this much more than its step, so that it mends the constraints and does little else.
    /// </summary>
    private const double CorrectionDamping = 30;

    private const int MostTries = 4;

    /// <summary>A promise under this share of the merit is rounding.</summary>
    private const double LeastPromise = 1e-6;

    private readonly DampedStep step = new();
    private Evaluation current = new();
    private Evaluation trial = new();
    private Evaluation? corrected;

    /// <summary>Steps taken over all problems.</summary>
    public long Steps { get; private set; }

    /// <summary>The largest g of the limits, or residual of the equations, where the last problem ended.</summary>
    public double Worst => Math.Max(current.Worst, current.Mismatch > Balanced ? current.Mismatch : double.NegativeInfinity);

    /// <summary>Solves from the problem's own guess, and leaves the problem evaluated at the last point, solved or not.</summary>
    public bool Solve(IProblem problem, SolverEffort effort)
    {
        Array.Clear(current.Point);
        Array.Clear(current.Shifts);
        var schedule = new PenaltySchedule(effort);
        current.IsHasty = schedule.IsHasty;
        current.Record(problem);
        double damping = FirstDamping, gain = 1;
        for (int steps = 0; steps < effort.MostSteps && !schedule.IsStuck && !deadline.Passed; steps++)
        {
            if (!(Worst <= -Inside))
            {
                schedule.Broken(current, Worst, gain);
            }
            else if (gain <= effort.Tolerance || steps > Late * effort.MostSteps)
            {
                if (!problem.AddWorstInstants(AtCurrentPoint()))
                {
                    return true;
                }

                current.Record(problem);
            }

            damping = Math.Max(damping, schedule.LeastDamping);
            gain = TakeStep(problem, schedule.Penalty, ref damping);
        }

        problem.Evaluate(AtCurrentPoint());
        return false;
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
        for (int tries = 0; tries < MostTries; tries++)
        {
            double promised = merit - step.Solve(current, penalty, damping);

            // The damping that would have halved the step is about the promise over the step's square.
            double halving = promised / Lanes.Dot(step.Step, step.Step);
            double gained = merit - Follow(problem, current, trial, penalty);
            if (gained < PoorStep * promised && double.IsFinite(gained))
            {
                // Curved constraints spoil a long step that is otherwise good, and a short one from its end mends them.
                step.Solve(trial, penalty, Math.Max(CorrectionDamping * damping, halving));
                corrected ??= new();
                double mended = merit - Follow(problem, trial, corrected, penalty);
                if (mended > gained)
                {
                    (trial, corrected) = (corrected, trial);
                    gained = mended;
                }
            }

            if (gained > 0)
            {
                if (gained < PoorStep * promised)
                {
                    damping = Math.Max(AfterPoor * damping, PoorStep * halving);
                }
                else if (gained > GoodStep * promised)
                {
                    damping *= AfterGood;
                }

                (current, trial) = (trial, current);

                // A poor step is no sign of convergence: count what a better model would have gained.
                return Math.Max(gained, PoorStep * promised) / merit;
            }

            if (!(promised > LeastPromise * merit))
            {
                break;
            }

            damping = Math.Max(AfterFailed * damping, halving);
        }

        return 0;
    }

    /// <summary>Evaluates the problem at the end of the last step, and returns the merit there.</summary>
    private double Follow(IProblem problem, Evaluation from, Evaluation to, Penalty penalty)
    {
        Steps++;
        to.MoveTo(from);
        Lanes.AddScaled(to.Point, 1, step.Step);
        to.Record(problem);
        return to.Merit(penalty);
    }
}
