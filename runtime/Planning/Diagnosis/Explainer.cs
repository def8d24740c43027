using Jerboa.Planning.Routes;
using static System.FormattableString;

namespace Jerboa.Planning.Diagnosis;

/// <summary>Explains a search that found nothing: what is in the way, by how much, and whether that is proved.</summary>
/// <param name="context">Robot and ground.</param>
/// <param name="scenario">The task.</param>
/// <param name="footholds">Where a foot can rest.</param>
/// <param name="sites">The places to stand.</param>
/// <param name="arcs">The envelope.</param>
/// <param name="whatIf">Without it, there is no shortfall.</param>
internal sealed class Explainer(
    JumpContext context, Scenario scenario, Footholds footholds, SiteMap sites, ArcEstimator arcs, WhatIf? whatIf)
{
    /// <summary>The sites nearest to the goal that are looked from, and those beyond them that are looked at.</summary>
    private const int MostFrontier = 60, MostTargets = 24, MostSegments = 200;

    /// <summary>The barriers that are eased, likeliest first, before one is named with no shortfall.</summary>
    private const int MostEased = 3;

    /// <summary>A robot that cannot rise by this share of its legs cannot jump.</summary>
    private const double LeastRise = 0.02;

    /// <summary>Sites are looked for within so many body lengths of each foothold.</summary>
    private const double Lookout = 8;

    /// <summary>Rounding of a distance from the goal [m].</summary>
    private const double Rounding = 1e-6;

    private readonly string? proof = PhysicalBound.Proof(context.Robot, scenario);

    private string Verdict =>
        proof is null ? "The search found no plan; no physical bound proves that there is none." : $"No plan exists: {proof}.";

    /// <summary>The answer, given a search that has ended, and the last jump that it offered in vain.</summary>
    public PlanResult Explain(RouteSearch search, Hop? failed)
    {
        var near = search.Reached.OrderBy(site => (site.IsTight, Away(site.Middle.X))).Take(MostFrontier).ToList();
        if (scenario.Jumps == 0 && Away(scenario.StartX) > 0)
        {
            return No("No plan exists: the scenario allows no jump, and its start is outside the goal.");
        }

        if (search.IsTooLong)
        {
            int most = search.MostJumps;
            string slow = most < Limits.Jumps ? " with this stance_time" : "";
            return No($"The course needs more than the {most} jumps that a plan may hold{slow}: plan it in parts.");
        }

        if (near.Count == 0 || (search.HasRoute && failed is null))
        {
            return CannotStand("start", scenario.StartX);
        }

        if (ExplainMoves(near[0], search) is { } moves)
        {
            return moves;
        }

        if (search.HasRoute)
        {
            return Explain(failed!.From, failed.To);
        }

        if (arcs.Envelope.Height < LeastRise * context.Length)
        {
            return No($"{Verdict} The motors are too weak, or too slow, for any straight push to lift the robot off the ground.");
        }

        var targets = Beyond(search.Frontier!).Take(MostTargets).ToList();
        if (targets.Count == 0)
        {
            return CannotStand("goal", scenario.Goal.Middle);
        }

        var (from, to) = near.SelectMany(_ => targets, (site, target) => (From: site, To: target))
            .MinBy(pair => (arcs.Between(pair.From, pair.To, default).Strain, (pair.To.Middle - pair.From.Middle).Length));
        return Explain(from, to);
    }

    /// <summary>Null unless the course has a plan without its flips and its apex.</summary>
    private PlanResult? ExplainMoves(Site from, RouteSearch search)
    {
        var plain = scenario with { Flips = 0, Apex = null };
        bool isPlain = scenario is { Flips: 0, Apex: null };
        if (isPlain || !(whatIf?.Solves(plain) ?? search.Reached.Any(site => Away(site.Middle.X) == 0)))
        {
            return null;
        }

        var flips = new Barrier(
            Math.Abs(scenario.Flips) == 1 ? "the flip" : Invariant($"the {Math.Abs(scenario.Flips)} flips"), from.Middle, 1);
        if (scenario.Apex is not { } apex || (scenario.Flips != 0 && whatIf?.Solves(scenario with { Apex = null }) != true))
        {
            return Answer(from, from, flips, null);
        }

        var height = new Barrier(Invariant($"the apex of {apex:0.00} m"), from.Middle with { Z = apex }, 1)
        {
            Size = apex - from.Middle.Z - context.LegLength.Min,
            Easier = "lower",
            Eased = (task, by) => task with { Apex = task.Apex - by },
        };
        return Answer(from, from, height, ShortfallOf(height, scenario));
    }

    private PlanResult Explain(Site from, Site to)
    {
        var barriers = new Barriers(context, footholds, arcs, from, to).All();
        foreach (var barrier in barriers.Take(MostEased).TakeWhile(barrier => barrier.Size > 0))
        {
            if (ShortfallOf(barrier, Around(from, to)) is { } shortfall)
            {
                return Answer(from, to, barrier, shortfall);
            }
        }

        return Answer(from, to, barriers[0], null);
    }

    private double? ShortfallOf(Barrier barrier, Scenario part) =>
        whatIf is null ? null : new Shortfall(context, arcs, whatIf).Of(barrier, part, scenario);

    /// <summary>The part of the course around one jump, which is quicker to plan; or the whole, if that is no longer.</summary>
    private Scenario Around(Site from, Site to)
    {
        bool nearStart = Math.Abs(from.Middle.X - scenario.StartX) < arcs.Range;
        if (scenario.Jumps is not null || (nearStart && Away(to.Middle.X) < arcs.Range))
        {
            return scenario;
        }

        var goal = new Interval(to.Back.Edges.Min, to.Front.Edges.Max);
        return scenario with { StartX = nearStart ? scenario.StartX : from.Middle.X, Goal = goal, Flips = 0, Apex = null };
    }

    private PlanResult Answer(Site from, Site to, Barrier barrier, double? shortfall)
    {
        var reach = new ReachOutline(context, arcs, from, Math.Min(from.Middle.Z, to.Middle.Z) - context.Length);
        string lead = scenario.Jumps is { } jumps ? Invariant($"With jumps: {jumps}, {barrier.Name}") : $"T{barrier.Name[1..]}";
        string remedy = shortfall is null ? "." : Invariant($": {shortfall:0.00} m {barrier.Easier}, it leaves a plan.");
        string name = barrier.Name.TrimEnd(',');
        return No($"{Verdict} {lead} stopped it{remedy}") with
        {
            Obstacle = new(name, from.Middle, barrier.At, shortfall ?? double.NaN, proof is not null, reach.Points),
        };
    }

    private static PlanResult No(string reason) => new(PlanStatus.NoPlan, null) { Reason = reason };

    private PlanResult CannotStand(string where, double x) => No(
        $"{Verdict} It found no stance at the {where} that the motors hold, clear of the terrain, on ground less steep than "
        + Invariant($"the friction angle of {double.RadiansToDegrees(Math.Atan(FrictionAt(x))):0} degrees."));

    private double FrictionAt(double x) =>
        context.Terrain.Between(x, x) is [var ground, ..] ? context.Robot.FrictionOn(ground) : context.Robot.Friction;

    private double Away(double x) => Math.Abs(scenario.Goal.Clamp(x) - x);

    /// <summary>
    /// Sites nearer to the goal than the frontier, from the frontier on; for a fixed count of jumps, those in the goal.
    /// </summary>
    private IEnumerable<Site> Beyond(Site frontier)
    {
        double start = scenario.Jumps is null ? frontier.Middle.X : scenario.Goal.Clamp(frontier.Middle.X);
        double span = Lookout * context.Robot.BodyLength;
        double nearer = scenario.Jumps is null ? Away(frontier.Middle.X) - Rounding : Rounding;
        bool forward = scenario.Goal.Middle >= frontier.Middle.X;
        var ahead = context.Terrain.Segments.Where(segment => segment.Foothold
            && (forward ? segment.To.X >= start : segment.From.X <= start));
        return (forward ? ahead : ahead.Reverse()).Take(MostSegments)
            .Select(segment => new Interval(segment.From.X, segment.To.X).Clamp(start))
            .Append(scenario.Goal.Clamp(start))
            .SelectMany(x => sites.Tiles(x - span, x + span).SelectMany(tile => tile).OrderBy(site => Math.Abs(site.X - start)))
            .Where(site => Away(site.X) < nearer)
            .Select(site => site.Site)
            .Distinct();
    }
}
