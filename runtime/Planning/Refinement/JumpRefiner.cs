namespace Jerboa.Planning.Refinement;

/// <summary>Exact phases, and the share of the reserve that they spend.</summary>
internal sealed record Motion(Phase[] Phases, double Spent);

/// <summary>Turns a guess into a motion on the exact model, spending as little of the reserve as it can.</summary>
internal sealed class JumpRefiner(JumpContext context, Objective objective, Deadline deadline)
{
    private const int MostSteps = 70;
    private const int MostStepsAtTheLimit = 250;
    private readonly PenaltySolver solver = new(deadline);

    public long Steps => solver.Steps;

    /// <summary>
    /// Tries both feet within the reserve from each guess, then spending it from the nearest miss, and then whether a single
    /// stance spends less.
    /// </summary>
    public Jump? Refine(JumpTask task, params IEnumerable<Jump> guesses)
    {
        double tolerance = task.Aim is not null ? 0.002 : objective == Objective.Feasible ? 1 : 0.03;
        (Jump? nearest, double miss) = (null, double.PositiveInfinity);
        foreach (var guess in guesses)
        {
            var whole = new JumpProblem(context, task, guess, null);
            if (solver.Solve(whole, tolerance, task.Aim is null ? MostSteps : MostStepsAtTheLimit))
            {
                return whole.ToJump();
            }

            (nearest, miss) = solver.Worst < miss ? (whole.ToJump(), solver.Worst) : (nearest, miss);
        }

        return nearest is null || deadline.Passed ? null : AtTheLimit(task with { Aim = null }, nearest);
    }

    /// <summary>Mends a jump that is nearly right, within the reserve, and stops as soon as it holds.</summary>
    public Jump? Adjust(JumpTask task, Jump guess)
    {
        var problem = new JumpProblem(context, task, guess, null);
        return solver.Solve(problem, 1, MostSteps) ? problem.ToJump() : null;
    }

    /// <summary>
    /// A double stance from a state to rest, in a given pose or any, with the share of the reserve that it spends.
    /// </summary>
    public Motion? Settle(Site site, Ends ends)
    {
        foreach (double? spent in (ReadOnlySpan<double?>)[null, 0.5])
        {
            var problem = new MotionProblem(context, [new(Guess.Settle(context, site, ends), site)], ends, spent);
            double tolerance = spent is not null ? 0.01 : ends.Last is null ? 0.2 : 1;
            if (solver.Solve(problem, tolerance, spent is null ? MostSteps : MostStepsAtTheLimit)
                && Integration.Of(context, [new(problem.ToSketches()[0], site)]) is { } phases)
            {
                return new(phases, problem.Spent);
            }
        }

        return null;
    }

    private Jump? AtTheLimit(JumpTask task, Jump nearest)
    {
        var (best, last) = Spend(task, nearest);
        if (last.Push.Length > 1 || last.Landing.Length > 1)
        {
            return best;
        }

        var trailing = task.Trailing;
        var leading = trailing.Other();
        Try(last with { Push = Guess.WithSingleStance(context, last.From, last.Push[0], trailing) });
        last = best ?? last;
        Try(last with { Landing = Jump.Reversed(
            Guess.WithSingleStance(context, last.To, Jump.Reversed(last.Landing)[0], leading)) });
        return best;

        // A single stance is harder to hold, so it must save a fair part of the reserve.
        void Try(Jump start)
        {
            const double Saving = 0.2;
            if (best is not { Spent: < Saving } && Spend(task, start).Solved is { } jump && !(jump.Spent > best?.Spent - Saving))
            {
                best = jump;
            }
        }
    }

    private (Jump? Solved, Jump Last) Spend(JumpTask task, Jump guess)
    {
        var problem = new JumpProblem(context, task, guess, Math.Max(guess.Spent, 0.3));
        bool solved = solver.Solve(problem, 0.004, MostStepsAtTheLimit);
        var jump = problem.ToJump();

        // Spending is priced, so a little always is; and it may only have been the way out of a poor guess.
        return (!solved ? null : jump.Spent < 0.25 ? Adjust(task, jump) ?? jump : jump, jump);
    }
}
