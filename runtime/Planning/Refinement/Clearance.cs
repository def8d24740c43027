namespace Jerboa.Planning.Refinement;

/// <summary>
/// Keeps every link out of the terrain at a node, and every joint's chord from the node before. Links and chords outline
/// the area that the robot sweeps, so no corner slips through between nodes, however fast the flight.
/// </summary>
internal static class Clearance
{
    /// <summary>The least speed, in the robot's units, at which a foot leaves or nears the ground.</summary>
    private const double LiftSpeed = 0.1;

    /// <summary>The speed at which the wished-for room opens.</summary>
    private const double WishedLiftSpeed = 0.5;

    public static void Add(Instant now, Instant? before)
    {
        var context = now.Phase.Context;
        double radius = context.Robot.BodyRadius, x = now.Centre.X.Value, earlier = before?.Centre.X.Value ?? x;
        double reach = context.Robot.BodyLength / 2 + radius + 1.2 * context.Length + context.Reserve.Clearance;
        foreach (ref readonly var column in context.Terrain.Between(Math.Min(x, earlier) - reach, Math.Max(x, earlier) + reach))
        {
            foreach (var leg in Legs.Both)
            {
                ref readonly var points = ref now[leg];
                var full = new Gap(context.Reserve.Clearance, Preferences.ClearanceRoom * context.Length);
                Keep(column, now, now.Centre, now, points.Hip, radius, full);
                Keep(column, now, points.Hip, now, points.Knee, 0, full);
                var atFoot = FootGap(now, leg, column, full);
                if (atFoot.Needed >= 0)
                {
                    Keep(column, now, points.Knee, now, points.Foot, 0, atFoot);
                }

                if (before is not null && now.Phase.Role(leg).Ground is null)
                {
                    AddChords(column, before, now, leg, full, atFoot);
                }
            }
        }
    }

    private static void AddChords(in Segment column, Instant before, Instant now, Leg leg, Gap full, Gap atFoot)
    {
        Keep(column, before, before[leg].Hip, now, now[leg].Hip, now.Phase.Robot.BodyRadius, full);
        Keep(column, before, before[leg].Knee, now, now[leg].Knee, 0, full);
        var earlier = FootGap(before, leg, column, full);
        var least = new Gap(Math.Min(earlier.Needed, atFoot.Needed), Math.Min(earlier.Wished, atFoot.Wished));
        if (least.Needed >= 0)
        {
            Keep(column, before, before[leg].Foot, now, now[leg].Foot, 0, least);
        }
    }

    /// <summary>Near a contact, the gap grows with the time since and with the column's distance. Negative: it touches.</summary>
    private static Gap FootGap(Instant at, Leg leg, in Segment column, Gap full)
    {
        var (phase, role) = (at.Phase, at.Phase.Role(leg));
        var gap = Near(role.Before, role.Ground is null ? at.Node.S : 0, column, full);
        return role.After is { } after ? Near(after, 1 - at.Node.S, column, gap) : gap;

        Gap Near(Contact contact, double s, in Segment column, Gap most)
        {
            double travel = (contact.Time + s * phase.GuessedDuration) * phase.Context.Speed;
            double apart = 0.5 * Math.Max(0, Separation.AtLeast(contact.Point, contact.Point, column));
            double pad = Evaluation.Pad * phase.Context.DistanceScale;
            return travel == 0 && apart < 2 * pad
                ? new(-1, 0)
                : new(
                    Math.Min(most.Needed, LiftSpeed * travel + 0.5 * apart),
                    Math.Min(most.Wished, WishedLiftSpeed * travel + apart));
        }
    }

    private static void Keep(
        in Segment column, Instant from, in DualVector a, Instant to, in DualVector b, double radius, Gap gap)
    {
        var evaluation = to.Evaluation;
        double scale = 1 / to.Phase.Context.DistanceScale;
        double widest = radius + (evaluation.Recording ? Math.Max(gap.Needed, gap.Wished) + 0.2 / scale : gap.Needed);
        if (Separation.AtLeast(a.Value, b.Value, column) > widest)
        {
            return;
        }

        var separation = Separation.Of(a.Value, b.Value, column);
        double depth = scale * (radius - separation.Distance);
        evaluation.Note(depth + scale * gap.Needed * to.Kept.Value);
        if (separation.Distance > widest || !evaluation.Recording)
        {
            return;
        }

        Dual start = -scale * (1 - separation.Along) * a.Dot(separation.Direction);
        Dual end = -scale * separation.Along * b.Dot(separation.Direction);
        var form = from == to ? to.Expand(start + end) : from.Expand(start) + to.Expand(end);
        form += depth - form.Value;
        var kept = to.Phase[Quantity.Kept][0];
        evaluation.Limit(kept.Tape is null ? form + scale * gap.Needed * kept.Value : form + scale * gap.Needed * kept);
        if (to.Node.Weight > 0)
        {
            evaluation.Wish(form + scale * gap.Wished, Preferences.Clearance);
        }
    }

    /// <summary>Distances from the terrain [m].</summary>
    private readonly record struct Gap(double Needed, double Wished);
}
