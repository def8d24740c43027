namespace Jerboa.Planning.Full.LeastSquares;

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
    private const double FirstPenalty = 30;
    private const double LastPenalty = 1e6;
    private const double LeastDamping = 1e-3;
    private readonly DampedStep step = new();
    private Evaluation current = new();
    private Evaluation trial = new();

    /// <summary>Steps taken over all problems.</summary>
    public long Steps { get; private set; }

    /// <summary>Solves from the problem's own guess, and leaves the problem evaluated at the last point, solved or not.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="tolerance">It is finished when the limits hold and a step gains less than this share of the merit.</param>
    /// <param name="mostSteps">When to give up.</param>
    public bool Solve(IProblem problem, double tolerance, int mostSteps)
    {
        Array.Clear(current.Point);
        Evaluate(problem, current);
        (double penalty, double damping, double gain, int stalls) = (FirstPenalty, 0.3, 1, 0);
        for (int steps = 0; steps < mostSteps && stalls < 4 && !deadline.Passed; steps++)
        {
            bool holds = current.Worst <= -0.3 * Evaluation.Pad;
            if (holds && (gain <= tolerance || steps > 0.8 * mostSteps))
            {
                if (!problem.AddWorstInstants(AtCurrentPoint()))
                {
                    return true;
                }

                Evaluate(problem, current);
            }
            else if (!holds && gain < Math.Max(tolerance, 0.03))
            {
                stalls = penalty < LastPenalty || gain > 0.004 ? 0 : stalls + 1;
                penalty = Math.Min(LastPenalty, 4 * penalty);
            }

            gain = TakeStep(problem, penalty, ref damping);
        }

        problem.Evaluate(AtCurrentPoint());
        return false;
    }

    private static void Evaluate(IProblem problem, Evaluation evaluation)
    {
        evaluation.Begin(recording: true);
        problem.Evaluate(evaluation);
    }

    private Evaluation AtCurrentPoint()
    {
        current.Point.CopyTo(trial.Point, 0);
        trial.Begin(recording: false);
        return trial;
    }

    /// <summary>Moves to a point of lower merit, if a few tries find one, and returns the share gained.</summary>
    private double TakeStep(IProblem problem, double penalty, ref double damping)
    {
        double merit = current.Merit(penalty);
        for (int tries = 0; tries < 8; tries++)
        {
            Steps++;
            double promised = merit - step.Solve(current, penalty, damping);
            Lanes.AddScaled(AtCurrentPoint().Point, 1, step.Step);
            Evaluate(problem, trial);
            double gained = merit - trial.Merit(penalty);
            if (gained > 0)
            {
                double quality = gained / promised;
                damping = Math.Max(LeastDamping, damping * (quality > 0.75 ? 0.33 : quality > 0.35 ? 1 : 3));
                (current, trial) = (trial, current);

                // A poor step is no sign of convergence: count what a better model would have gained.
                return Math.Max(gained, 0.3 * promised) / merit;
            }

            damping = Math.Min(1e9, 6 * damping);
        }

        return 0;
    }
}
