using static System.FormattableString;

namespace Jerboa.Planning.Diagnosis;

/// <summary>What lies between two sites, and how to make it smaller.</summary>
/// <param name="Name">In words.</param>
/// <param name="At">The point that is out of reach [m].</param>
/// <param name="Size">Its height or width [m]; zero when it has neither.</param>
/// <param name="Estimate">By how much the envelope puts it out of reach [m].</param>
/// <param name="Eased">Where a segment goes when the barrier is made smaller by some metres; null to leave it out.</param>
internal sealed record Barrier(string Name, Vector2d At, double Size, double Estimate, Func<Segment, double, Segment?> Eased)
{
    /// <summary>
    /// Tells a wall, a drop, a rise and a gap apart. A wall stands at least <paramref name="notable"/> [m] over both sites.
    /// </summary>
    public static Barrier Between(Terrain terrain, Site from, Site to, ReachOutline reach, double notable)
    {
        Vector2d start = from.Middle, end = to.Middle;
        double way = end.X >= start.X ? 1 : -1, rise = end.Z - start.Z, beyond = reach.Beyond(end);
        double brink = way > 0 ? from.Front.Edges.Max : from.Back.Edges.Min;
        double edge = way > 0 ? to.Back.Edges.Min : to.Front.Edges.Max;
        double gap = way * (edge - brink), tooDeep = -rise - reach.Points.Max(point => point.Z - start.Z);
        var peak = terrain.Between(Math.Min(start.X, end.X), Math.Max(start.X, end.X)).ToArray()
            .SelectMany(segment => new[] { segment.From, segment.To })
            .Where(corner => (corner.X - start.X) * (corner.X - end.X) < 0)
            .DefaultIfEmpty(start)
            .MaxBy(corner => (corner.Z, -way * corner.X));
        double over = peak.Z - Math.Max(start.Z, end.Z);
        if (over > notable && reach.Beyond(peak) >= beyond)
        {
            string wall = Invariant($"the {peak.Z - start.Z:0.00} m wall at x = {peak.X:0.00} m");
            return new(wall, peak, over, reach.Beyond(peak), (segment, by) =>
                segment with { From = Capped(segment.From, peak.Z - by), To = Capped(segment.To, peak.Z - by) });
        }

        if (from.Back.Edges == to.Back.Edges)
        {
            return new(Invariant($"the ground at x = {end.X:0.00} m"), end, 0, beyond, (segment, _) => segment);
        }

        if (tooDeep > beyond || -rise > 2 * gap)
        {
            string drop = Invariant($"the {-rise:0.00} m drop at x = {brink:0.00} m");
            return new(drop, end, -rise, Math.Max(tooDeep, beyond), Moving(new(0, 1)));
        }

        return rise > gap / 2
            ? new(Invariant($"the {rise:0.00} m rise at x = {edge:0.00} m"), end, rise, beyond, Moving(new(0, -1)))
            : new(Invariant($"the {gap:0.00} m gap at x = {brink:0.00} m"), end, gap, beyond, Moving(new(-way, 0)));

        static Vector2d Capped(Vector2d corner, double top) => corner with { Z = Math.Min(corner.Z, top) };

        // The far side moves as a whole; what lies between the two sides is left out.
        Func<Segment, double, Segment?> Moving(Vector2d direction) =>
            (segment, by) => ((segment.From.X + segment.To.X) / 2) switch
        {
            var middle when way * (middle - edge) > 0 =>
                segment with { From = segment.From + by * direction, To = segment.To + by * direction },
            var middle when way * (middle - brink) > 0 => null,
            _ => segment,
        };
    }
}
