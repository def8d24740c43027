using Jerboa.Planning.Program;
using Jerboa.Planning.Refinement;
using Jerboa.Planning.Routes;

namespace Jerboa.Planning.Courses;

/// <summary>
/// Has the mixed-integer program choose a jump, for the refinement to make exact. Each gait is a branch with a program of its
/// own. The envelope's guesses are the last resort.
/// </summary>
internal sealed class JumpChooser(
    OfflineData offline, JumpContext context, ArcEstimator arcs, JumpRefiner refiner, Deadline deadline)
{
    /// <summary>The flight times that the program may choose from, as shares of the route's estimate.</summary>
    private static readonly Interval FlightTimes = new(0.7, 1.5);

    /// <summary>A cut leaves the flights that are this much longer than one that failed.</summary>
    private const double Longer = 1.15;

    /// <summary>A level push is easier to land, so it is kept while its motors need no greater scale than this.</summary>
    private const double Easy = 0.85;

    /// <summary>From this strain on, rearing up is likely enough to be solved beside the level push.</summary>
    private const double LikelyToRear = 0.4;

    /// <summary>A jump that fails beyond this scale or this strain lacks strength, and other guesses seldom help.</summary>
    private const double PlausibleScale = 1.1, PlausibleStrain = 0.8;

    /// <summary>The share of the reserve that the last resort must save.</summary>
    private const double WorthTaking = 0.05;

    /// <summary>By <see cref="StanceMode"/>; null where there are none.</summary>
    private readonly Lazy<ElasticCells?>[] cells = Array.ConvertAll(
        Enum.GetValues<StanceMode>(), mode => new Lazy<ElasticCells?>(() => CellsOf(offline.Artifact, mode, context)));

    /// <summary>The exact jump of a task, which may land on a rival site instead; null when none was found.</summary>
    public Jump? Make(JumpTask task, Site[] rivals)
    {
        var arc = arcs.Between(task.From, task.To, task.Move);
        long before = refiner.Steps;
        var jump = refiner.Refine(task, Proposals(task, rivals, arc).Select(proposal => proposal.Guess));
        bool isAnswered = refiner.Steps > before;
        bool isEasy = arc.Strain <= PlausibleStrain && !context.TakesReserve(task.From);
        bool triesAll = !refiner.IsBrief && task.Entry is null;
        bool mayImprove = jump is null ? isEasy || triesAll : isEasy && jump.Spent > 0;
        if (isAnswered && !mayImprove)
        {
            return jump;
        }

        // Guesses that miss as the program's did would fail at the limit as those did.
        var other = LastResort(task, isAnswered && jump is null ? refiner.Miss : double.PositiveInfinity);
        return jump is null || other?.Spent < jump.Spent - WorthTaking ? other : jump;
    }

    /// <summary>The same from straight pushes along the route's own arcs.</summary>
    public Jump? LastResort(JumpTask task, double miss = double.PositiveInfinity) => refiner.Refine(
        task, arcs.Alternatives(task.From, task.To, task.Move).SelectMany(arc => Guess.All(context, task, arc)), miss);

    /// <summary>The program's solutions, best first. Asking for the next one cuts off the last.</summary>
    public IEnumerable<Proposal> Proposals(JumpTask task, Site[] rivals, Arc arc)
    {
        var (push, landing) = Guess.Straight(context, task, arc);
        Vector2d leaving = push.TwistAt(1).Linear, arriving = landing.TwistAt(0).Linear;
        Site[] landings = [.. rivals.Append(task.To).OrderBy(site => site.Middle.X)];
        var window = new JumpWindow(task, landings, FlightTimes.Times(arc.FlightTime), Math.Max(leaving.Length, arriving.Length));
        var gait = Gait.Level(context, task, leaving, arriving);

        // Massless legs seldom gain by rearing up, and their plans cannot tell how hard it is to land.
        bool mayRear = !context.Model.IsMassless || task.Turns != 0;
        Lazy<Proposal?> level = new(() => Solve(window, gait));
        Lazy<Proposal?> rearing = new(() => mayRear ? Solve(window, gait.Rearing(context, task)) : null);
        if (mayRear && arc.TakeOffStrain > LikelyToRear)
        {
            SecondCore.Run(() => _ = level.Value, () => _ = rearing.Value);
        }

        bool rears = RearsFirst(task, level.Value, rearing);
        if ((rears ? rearing.Value : level.Value) is not { } best)
        {
            yield break;
        }

        yield return best;
        var other = rears ? level.Value : rearing.Value;
        if (other is not null && (!rears || other.Scale <= PlausibleScale))
        {
            yield return other;
        }

        var longer = window with { FlightTimes = new Interval(Longer, FlightTimes.Max).Times(best.Guess.Flight.Duration) };
        if (best.Scale <= PlausibleScale && Solve(longer, best.Gait) is { } higher)
        {
            yield return higher;
        }
    }

    private static ElasticCells? CellsOf(Artifact? artifact, StanceMode mode, JumpContext context) =>
        artifact is not null && CellRegions.Of(artifact, mode) is { } regions ? new(regions, context.Speed) : null;

    private bool RearsFirst(JumpTask task, Proposal? level, Lazy<Proposal?> rearing)
    {
        // The cells cannot tell how much of a flip a body gains by rearing up.
        if (level is null || (task.Turns != 0 && !context.Model.IsMassless))
        {
            return rearing.Value is not null;
        }

        return level.PushScale > Easy && rearing.Value?.PushScale < level.PushScale;
    }

    private Proposal? Solve(JumpWindow window, Gait gait)
    {
        if (gait.Push.Any(stance => cells[(int)stance.Mode].Value is null))
        {
            return null;
        }

        var model = new ElasticProgram(context, mode => cells[(int)mode].Value!, window, gait);
        var result = model.IsPossible ? offline.Solver.Solve(model.Program, deadline) : null;
        if (result?.Best is not { } best)
        {
            return null;
        }

        var guess = model.ToJump(best) with { IsFromProgram = true };
        return new(guess, gait, model.PushScale.At(best.Values), model.LandingScale.At(best.Values));
    }
}

/// <summary>A solution of the program, with the scales on the motors that its push and its landing need.</summary>
internal sealed record Proposal(Jump Guess, Gait Gait, double PushScale, double LandingScale)
{
    public double Scale => Math.Max(PushScale, LandingScale);
}
