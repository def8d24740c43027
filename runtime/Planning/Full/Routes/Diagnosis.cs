using Jerboa.Planning.Full.Refinement;
using static System.FormattableString;

namespace Jerboa.Planning.Full.Routes;

/// <summary>Explains a search that found nothing: what is in the way, by about how much, and whether that is proved.</summary>
internal sealed class Diagnosis(JumpContext context, Scenario scenario, SiteMap sites, ArcEstimator arcs)
{
    private const string Unproved = "The search found no plan; no physical bound proves that there is none.";

    public static string CannotStand(string where, Robot robot) => Invariant(
        $"{Unproved} It has no stance at the {where} that is clear of the terrain, on ground less steep than the friction angle of {Degrees(robot):0} degrees.");

    public (string Reason, Obstacle? Obstacle) Explain(List<Site> reached, List<Hop> failures)
    {
        string? proof = PhysicalBound.Proof(context.Robot, scenario);
        string verdict = proof is null ? Unproved : $"No plan exists: {proof}.";
        var near = reached.OrderBy(site => Away(site.Middle.X)).Take(200).ToList();
        if (near.Count == 0 || (Away(near[0].Middle.X) == 0 && scenario.Jumps is null or 0))
        {
            return (proof is null ? CannotStand("start", context.Robot) : verdict, null);
        }

        var targets = Beyond(near[0]).Take(24).ToList();
        if (targets.Count == 0)
        {
            return (proof is null ? CannotStand("goal", context.Robot) : verdict, null);
        }

        var (from, to) = near.SelectMany(site => targets, (site, target) => (From: site, To: target))
            .MinBy(pair => (arcs.Between(pair.From, pair.To).Strain, (pair.To.Middle - pair.From.Middle).Length));
        var obstacle = Describe(from, to, proof is not null);
        string count = scenario.Jumps is { } jumps ? Invariant($" With the scenario's jumps: {jumps},") : "";
        string lead = $"{count} {(count.Length > 0 ? obstacle.Description : char.ToUpperInvariant(obstacle.Description[0]) + obstacle.Description[1..])}";
        return (obstacle.Shortfall > 0
            ? Invariant($"{verdict}{lead} is about {obstacle.Shortfall:0.00} m beyond the estimated reach of a jump from x = {from.Middle.X:0.00} m.")
            : Invariant($"{verdict}{lead} is within the estimated reach, but no jump there kept every limit ({failures.Count} refined)."), obstacle);
    }

    private static double Degrees(Robot robot) => Math.Atan(robot.Friction) * 180 / Math.PI;

    private double Away(double x) => Math.Abs(scenario.Goal.Clamp(x) - x);

    /// <summary>Sites nearer to the goal than the frontier, from the frontier on; for a fixed count of jumps, those in the goal.</summary>
    private IEnumerable<Site> Beyond(Site frontier)
    {
        double start = scenario.Jumps is null ? frontier.Middle.X : scenario.Goal.Clamp(frontier.Middle.X), span = 8 * context.Robot.BodyLength;
        bool forward = scenario.Goal.Middle >= frontier.Middle.X;
        var segments = context.Terrain.Segments.Where(segment => segment.Foothold && (forward ? segment.To.X >= start : segment.From.X <= start));
        return (forward ? segments : segments.Reverse())
            .Select(segment => new Interval(segment.From.X, segment.To.X).Clamp(start))
            .Append(scenario.Goal.Clamp(start))
            .SelectMany(x => sites.Tiles(x - span, x + span).SelectMany(tile => tile).OrderBy(stop => Math.Abs(stop.X - start)))
            .Where(stop => Away(stop.X) < (scenario.Jumps is null ? Away(frontier.Middle.X) - 1e-6 : 1e-6))
            .Select(stop => stop.Site)
            .Distinct();
    }

    private Obstacle Describe(Site from, Site to, bool proved)
    {
        Vector2d start = from.Middle, travel = to.Middle - start;
        var reach = Reach(from, Math.Min(start.Z, to.Middle.Z) - context.Length);
        var peak = context.Terrain.Between(Math.Min(start.X, to.Middle.X), Math.Max(start.X, to.Middle.X)).ToArray()
            .SelectMany(segment => new[] { segment.From, segment.To })
            .Where(corner => (corner.X - start.X) * (corner.X - to.Middle.X) < 0)
            .DefaultIfEmpty(start).MaxBy(corner => (corner.Z, Math.Abs(corner.X - start.X)));
        double edge = travel.X > 0 ? to.Back.Edges.Min : to.Front.Edges.Max, brink = travel.X > 0 ? from.Front.Edges.Max : from.Back.Edges.Min;
        double gap = Math.Abs(edge - brink), beyond = Beyond(reach, to.Middle), tooDeep = -travel.Z - reach.Max(point => point.Z - start.Z);
        return peak.Z > Math.Max(start.Z, to.Middle.Z) + 0.2 * context.Length && Beyond(reach, peak) >= beyond
                ? Make(Invariant($"the {peak.Z - start.Z:0.00} m wall at x = {peak.X:0.00} m"), peak, Beyond(reach, peak))
            : from.Back.Edges == to.Back.Edges ? Make(Invariant($"the ground at x = {to.Middle.X:0.00} m"), to.Middle, beyond)
            : tooDeep > beyond ? Make(Invariant($"the {-travel.Z:0.00} m drop at x = {brink:0.00} m"), to.Middle, tooDeep)
            : travel.Z > gap / 2 ? Make(Invariant($"the {travel.Z:0.00} m rise at x = {edge:0.00} m"), to.Middle, beyond)
            : Make(Invariant($"the far side of the {gap:0.00} m gap at x = {brink:0.00} m"), to.Middle, beyond);

        Obstacle Make(string description, Vector2d at, double shortfall) => new(description, start, at, shortfall, proved, reach);
    }

    /// <summary>Distance [m] from a point to the region under an outline.</summary>
    private static double Beyond(Vector2d[] outline, Vector2d point)
    {
        var pieces = outline.Zip(outline.Skip(1), (left, right) => new Segment(left, right)).ToList();
        return pieces.Any(piece => piece.From.X <= point.X && point.X <= piece.To.X && point.Z <= piece.PointAt(point.X).Z)
            ? 0
            : pieces.Min(piece => piece.Distance(point));
    }

    /// <summary>The upper outline of the envelope's flights, for the midpoint of tucked feet, down to a floor [m].</summary>
    private Vector2d[] Reach(Site from, double floor)
    {
        const int Points = 400;
        var outline = new List<Vector2d>();
        double span = arcs.Range + arcs.Envelope.Strokes.Max(stroke => stroke.Speed) * Math.Sqrt(2 * (from.Middle.Z - floor) / Robot.Gravity);
        for (int i = -Points; i <= Points; i++)
        {
            double x = span * i / Points, z = Enumerable.Range(-80, 161).Max(degrees => Height(arcs.Envelope.Toward(degrees * Math.PI / 180), x));
            outline.Add(from.Middle + new Vector2d(x, Math.Max(z, floor - from.Middle.Z)));
        }

        int first = Math.Max(0, outline.FindIndex(point => point.Z > floor + 1e-6) - 1);
        return [.. outline[first..Math.Min(outline.Count, Math.Max(first + 2, outline.FindLastIndex(point => point.Z > floor + 1e-6) + 2))]];

        // The body leans into both stances, so the feet travel farther than it does.
        double Height(Stroke stroke, double x)
        {
            var velocity = Math.Sqrt(ArcEstimator.UsualLimit) * stroke.Speed * new Vector2d(0, 1).Rotated(stroke.Direction + from.GroundPitch);
            double time = Math.Abs(velocity.X) < 1e-9 ? Math.Abs(x) < context.Length ? velocity.Z / Robot.Gravity : -1 : (x - 2 * stroke.Release.X) / velocity.X;
            return time < 0 ? double.NegativeInfinity
                : stroke.Release.Z - context.StandingHeight + (velocity.Z - Robot.Gravity * time / 2) * time;
        }
    }
}
