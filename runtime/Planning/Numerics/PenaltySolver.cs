namespace Jerboa.Planning.Numerics;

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

    /// <summary>The largest g of the limits where the last problem ended.</summary>
    public double Worst => current.Worst;

    /// <summary>Solves from the problem's own guess, and leaves the problem evaluated at the last point, solved or not.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="tolerance">It is finished when the limits hold and a step gains less than this share of the merit.</param>
    /// <param name="mostSteps">When to give up.</param>
    public bool Solve(IProblem problem, double tolerance, int mostSteps)
    {
        Array.Clear(current.Point);
        Evaluate(problem, current);
        (double penalty, double damping, double gain, int stalls) = (FirstPenalty, 0.3, 1, 0);
        for (int steps = 0; steps < mostSteps && stalls < 8 && !deadline.Passed; steps++)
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
                // Stuck: the limits alone make up the merit, and it no longer falls.
                bool limitsRule = penalty >= LastPenalty || current.Merit(0) < 0.1 * current.Merit(penalty);
                stalls = limitsRule && gain < 0.02 ? stalls + (gain < 0.004 ? 2 : 1) : 0;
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
        for (int tries = 0; tries < 4; tries++, damping *= 20)
        {
            double promised = merit - step.Solve(current, penalty, damping);
            foreach (double length in (ReadOnlySpan<double>)[1, 0.4, 0.15])
            {
                Steps++;
                Lanes.AddScaled(AtCurrentPoint().Point, length, step.Step);
                Evaluate(problem, trial);
                double gained = merit - trial.Merit(penalty), quality = gained / promised;
                if (gained > 0)
                {
                    // The damping that would have halved the step is about the promise over the step's square.
                    double halving = promised / Lanes.Dot(step.Step, step.Step);
                    damping = length < 1 || quality < 0.3 ? Math.Max(3 * damping, 0.3 * halving)
                        : quality > 0.7 ? Math.Max(LeastDamping, damping / 4)
                        : damping;
                    (current, trial) = (trial, current);

                    // A poor step is no sign of convergence: count what a better model would have gained.
                    return Math.Max(gained, 0.3 * promised) / merit;
                }
            }

            if (!(promised > 1e-6 * merit))
            {
                break;
            }

            damping = Math.Max(damping, 0.1 * promised / Lanes.Dot(step.Step, step.Step));
        }

        return 0;
    }
}
