using Jerboa.Planning.Routes;

namespace Jerboa.Planning.Refinement;

/// <summary>Exact phases, and the share of the reserve that they spend.</summary>
internal sealed record Motion(Phase[] Phases, double Spent);

/// <summary>Turns a guess into a motion on the exact model, spending as little of the reserve as it can.</summary>
internal sealed class JumpRefiner(JumpContext context, Objective objective, Deadline deadline)
{
    /// <summary>From a guess to a good motion; to any; and to the best for an objective that has an aim.</summary>
    private static readonly SolverEffort Good = new(Tolerance: 0.015, MostSteps: 70, FirstPenalty: 30);
    private static readonly SolverEffort Any = Good with { Tolerance = 1 };
    private static readonly SolverEffort Best = Good with { Tolerance = 0.002, MostSteps = 250 };

    /// <summary>
    /// To a good motion of legs with mass. Their guess is far from meeting its equations, and a high penalty would hold it there.
    /// </summary>
    private static readonly SolverEffort GoodWithMass = Good with { Tolerance = 0.08, FirstPenalty = 3 };

    /// <summary>Toward an aim from a jump that holds, and should go on holding.</summary>
    private static readonly SolverEffort FromWithin = Best with { FirstPenalty = 300 };

    /// <summary>From a near miss, while the share of the reserve that is spent settles.</summary>
    private static readonly SolverEffort Spending = Best with { Tolerance = 0.004 };

    /// <summary>A landing from a measured state, which is waited for.</summary>
    private static readonly SolverEffort Prompt = Good with { Tolerance = 0.2 };

    /// <summary>Spending is priced, so a little always is. Below this share, keeping the whole reserve is tried again.</summary>
    private const double LittleSpent = 0.25;

    /// <summary>How long a shift or a stop is first guessed to take, in the robot's unit of time; and when time counts.</summary>
    private const double Settling = 2, QuickSettling = 1.2;

    /// <summary>The first guess of the share that is spent.</summary>
    private const double FirstSpent = 0.3;

    /// <summary>
    /// The usual reserve cannot make up for a limit that is broken by more than this, nor a single stance for this.
    /// </summary>
    private const double NearMiss = 0.4, NarrowMiss = 0.15;

    /// <summary>Misses are alike within this share.</summary>
    private const double Alike = 0.05;

    /// <summary>
    /// A single stance is tried when a jump spends more of the reserve than this; massless legs gain less by one.
    /// </summary>
    private const double MuchSpent = 0.2, MuchSpentMassless = 0.8;

    /// <summary>On ground too steep to keep the reserve, spending begins at once, from up to so many guesses.</summary>
    private const int SteepGuesses = 2;

    /// <summary>A single stance is harder to hold, so it must save this share of the reserve.</summary>
    private const double SingleStanceSaving = 0.2;

    private readonly PenaltySolver solver = new(deadline);

    /// <summary>Whether it gives up sooner on a jump at the limit.</summary>
    public bool IsBrief { get; set; }

    public long Steps => solver.Steps;

    /// <summary>How far the nearest guess for the last jump that was not found broke a limit, within the reserve.</summary>
    public double Miss { get; private set; }

    /// <summary>Whether the last jump that was not found was far out of reach, and not a near miss.</summary>
    public bool MissedByFar { get; private set; }

    private bool IsTimed => objective == Objective.Fastest;

    /// <summary>
    /// Tries each guess within the reserve, then spending it from the nearest miss, and then whether a single stance more
    /// spends less. With <paramref name="miss"/>, only guesses that miss by less than that are taken further.
    /// </summary>
    public Jump? Refine(JumpTask task, IEnumerable<Jump> guesses, double miss = double.PositiveInfinity)
    {
        if (context.TakesReserve(task.From) || context.TakesReserve(task.To))
        {
            Miss = double.PositiveInfinity;
            MissedByFar = false;
            return guesses.Take(SteepGuesses).Select(guess => Spend(task.Toward(guess.To), guess).Solved)
                .FirstOrDefault(jump => jump is not null);
        }

        var effort = EffortOn(task);
        Jump? nearest = null;
        foreach (var guess in guesses)
        {
            var whole = Problem(task.Toward(guess.To), guess, null);
            if (solver.Solve(whole, effort))
            {
                return whole.ToJump();
            }

            // Two guesses that miss alike have found one optimum, and so would a third.
            if (Math.Abs(solver.Worst - miss) <= Alike * Math.Abs(solver.Worst))
            {
                break;
            }

            if (solver.Worst < miss)
            {
                nearest = whole.ToJump();
                miss = solver.Worst;
            }
        }

        double reserves = Math.Max(1, context.Reserve.Torque / Reserve.Default.Torque);
        reserves = Math.Max(reserves, context.Reserve.Clearance / (context.DistanceScale * Reserve.Default.Torque));
        Miss = miss;
        MissedByFar = miss > reserves * (IsBrief ? NearMiss / 2 : NearMiss) && task.Aim is null;
        if (nearest is null || MissedByFar || deadline.Passed)
        {
            return null;
        }

        task = task.Toward(nearest.To);
        var found = AtTheLimit(task with { Aim = null }, nearest);
        if (task.Aim is null || found is not { Spent: 0 })
        {
            return found;
        }

        // The guesses aimed too far. From a jump that holds, the aim can be approached from within.
        var aimed = Problem(task, found, null);
        return solver.Solve(aimed, FromWithin) ? aimed.ToJump() : found;
    }

    /// <summary>Mends a jump that is nearly right, within the reserve, and stops as soon as it holds.</summary>
    public Jump? Adjust(JumpTask task, Jump guess)
    {
        var problem = Problem(task, guess, null);
        return solver.Solve(problem, Any) ? problem.ToJump() : null;
    }

    /// <summary>
    /// A double stance from a state to rest, in a given pose or any, with the share of the reserve that it spends.
    /// </summary>
    public Motion? Settle(Site site, MotionEnds ends)
    {
        foreach (double? spent in context.TakesReserve(site) ? new double?[] { FirstSpent } : [null, FirstSpent])
        {
            var guess = Guess.Settle(context, site, ends, IsTimed ? QuickSettling : Settling);
            var problem = new MotionProblem(context, [new(guess, site)], ends, spent);
            var keeping = ends.Last is null ? Prompt : Any;
            if (solver.Solve(problem, spent is null ? keeping : Spending)
                && Integration.Of(context, [new(problem.ToSketches()[0], site)]) is { } phases)
            {
                return new(phases, problem.Spent);
            }
        }

        return null;
    }

    private JumpProblem Problem(JumpTask task, Jump guess, double? spent) =>
        new(context, task, guess, spent) { IsTimed = IsTimed };

    private SolverEffort EffortOn(JumpTask task)
    {
        var good = context.Model.IsMassless ? Good : GoodWithMass;
        if (task.Aim is not null)
        {
            return Best with { FirstPenalty = good.FirstPenalty };
        }

        return objective == Objective.Feasible ? good with { Tolerance = Any.Tolerance } : good;
    }

    /// <summary>The jump that spends the least reserve: in the gait of the nearest miss, or with a single stance more.</summary>
    private Jump? AtTheLimit(JumpTask task, Jump nearest)
    {
        var (best, last) = Spend(task, nearest);
        double much = context.Model.IsMassless ? MuchSpentMassless : MuchSpent;
        bool mayHelp = best is null ? solver.Worst <= NarrowMiss : best.Spent >= much;
        if (IsBrief || !mayHelp)
        {
            return best;
        }

        if (last.Push.Length == 1 && task.Entry is null)
        {
            Try(last with { Push = Guess.WithSingleStance(context, last.From, last.Push[0], task.Trailing) });
        }

        last = best ?? last;
        if (last.Landing.Length == 1 && task.Exit is null)
        {
            var backward = Guess.WithSingleStance(context, last.To, last.Landing[0].Reversed(), task.Trailing.Other());
            Try(last with { Landing = Jump.Reversed(backward) });
        }

        return best;

        void Try(Jump guess)
        {
            double toBeat = (best?.Spent ?? double.PositiveInfinity) - SingleStanceSaving;
            if (toBeat >= 0 && Spend(task, guess).Solved is { } jump && jump.Spent <= toBeat)
            {
                best = jump;
            }
        }
    }

    /// <summary>The jump that may spend reserve, if there is one, and where the solver ended.</summary>
    private (Jump? Solved, Jump Last) Spend(JumpTask task, Jump guess)
    {
        var problem = Problem(task, guess, Math.Max(guess.Spent, FirstSpent));
        bool solved = solver.Solve(problem, Spending);
        var last = problem.ToJump();
        if (!solved)
        {
            return (null, last);
        }

        var unspent = last.Spent < LittleSpent ? Adjust(task, last) : null;
        return (unspent ?? last, last);
    }
}
