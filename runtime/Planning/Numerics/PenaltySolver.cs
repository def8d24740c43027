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

    /// <summary>The weight of an equation over that of a limit.</summary>
    private const double EquationShare = 10;

    /// <summary>The residual at which an equation holds.</summary>
    private const double Balanced = 2e-4;

    /// <summary>A step that gains less than this share of its promise gets a second-order correction.</summary>
    private const double PoorStep = 0.5;

    private readonly DampedStep step = new();
    private Evaluation current = new();
    private Evaluation trial = new();

    /// <summary>Steps taken over all problems.</summary>
    public long Steps { get; private set; }

    /// <summary>The largest g of the limits, or residual of the equations, where the last problem ended.</summary>
    public double Worst => Math.Max(current.Worst, current.Mismatch > Balanced ? current.Mismatch : double.NegativeInfinity);

    /// <summary>Solves from the problem's own guess, and leaves the problem evaluated at the last point, solved or not.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="tolerance">It is finished when the limits hold and a step gains less than this share of the merit.</param>
    /// <param name="mostSteps">When to give up.</param>
    public bool Solve(IProblem problem, double tolerance, int mostSteps)
    {
        Array.Clear(current.Point);
        Array.Clear(current.Shifts);
        Evaluate(problem, current);
        (double penalty, double damping, double gain, int stalls) = (FirstPenalty, 0.3, 1, 0);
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
            else if (!holds && gain < Math.Max(tolerance, 0.03))
            {
                // Stuck: the limits alone make up the merit, and it no longer falls.
                bool limitsRule = penalty >= LastPenalty || current.Merit(default) < 0.1 * current.Merit(PenaltyOf(penalty));
                stalls = limitsRule && gain < 0.02 ? stalls + (gain < 0.004 ? 2 : 1) : 0;
                double raised = Math.Min(LastPenalty, 4 * penalty);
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
        current.Point.CopyTo(trial.Point, 0);
        current.Shifts.CopyTo(trial.Shifts, 0);
        trial.Begin(recording: false);
        return trial;
    }

    /// <summary>Moves to a point of lower merit, if a few tries find one, and returns the share gained.</summary>
    private double TakeStep(IProblem problem, Penalty penalty, ref double damping)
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
                double gained = merit - trial.Merit(penalty);
                if (gained < PoorStep * promised && current.Equations.Length > 0 && length == 1)
                {
                    Steps++;
                    step.Correct(current, trial, length, penalty);
                    Evaluate(problem, trial);
                    gained = merit - trial.Merit(penalty);
                }

                if (gained > 0)
                {
                    // The damping that would have halved the step is about the promise over the step's square.
                    double halving = promised / Lanes.Dot(step.Step, step.Step), quality = gained / promised;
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
