namespace Jerboa.Planning.Refinement;

/// <summary>
/// Keeps every shape out of the terrain at a node, and the chord of each of the outline's corners from the node before. Shapes
/// and
/// chords outline the area that the robot sweeps, so no corner of the terrain slips through between nodes, however fast the
/// flight.
/// </summary>
internal static class Clearance
{
    /// <summary>The share of its room in standing that a shank's shape must keep, and had better keep.</summary>
    private const double NeededRoom = 0.3, WishedRoom = 0.7;


    public static void Add(Instant now, Instant? before)
    {
        var context = now.Phase.Context;
        var full = new Gap(context.Reserve.Clearance, Preferences.ClearanceRoom * context.Length, context.DistanceScale);
        double x = now.Torso.Frame.Origin.X, earlier = before?.Torso.Frame.Origin.X ?? x,
            reach = context.Outline.Reach + full.Needed;
        foreach (ref readonly var column in context.Terrain.Between(Math.Min(x, earlier) - reach, Math.Max(x, earlier) + reach))
        {
            var atFeet = new PerLeg<Gap?>(FootGap.At(now, Leg.Back, column, full), FootGap.At(now, Leg.Front, column, full));
            AddShapes(column, now, full, atFeet);
            if (before is not null && now.Phase.FeetDown < 2)
            {
                AddChords(column, before, now, full, atFeet);
            }
        }
    }

    private static void AddShapes(in Segment column, Instant at, Gap full, PerLeg<Gap?> atFeet)
    {
        var (shapes, rooms) = (at.Phase.Model.Shapes, at.Phase.Context.Outline.Rooms);
        for (int i = 0; i < shapes.Length; i++)
        {
            ref readonly var shape = ref shapes[i];
            var gap = double.IsFinite(rooms[i]) ? ShankGap(atFeet[shape.Leg!.Value], rooms[i], full) : full;

            // A point foot is the end of its shank.
            if (gap is not null && !(shape.IsFoot && at.Phase.Model.IsMassless))
            {
                Keep(column, shape, at, at, gap.Value);
            }
        }
    }

    /// <summary>
    /// A shank keeps its foot's gap, or a share of the room [m] that it has when the foot stands, whichever is more.
    /// </summary>
    private static Gap? ShankGap(Gap? atFoot, double room, Gap full)
    {
        if (room == 0)
        {
            return atFoot;
        }

        return full with
        {
            Needed = Math.Clamp(NeededRoom * room, atFoot?.Needed ?? 0, full.Needed),
            Wished = Math.Clamp(WishedRoom * room, atFoot?.Wished ?? 0, full.Wished),
        };
    }

    private static void AddChords(in Segment column, Instant before, Instant now, Gap full, PerLeg<Gap?> atFeet)
    {
        foreach (ref readonly var corner in now.Phase.Context.Outline.Corners.AsSpan())
        {
            if (corner.Leg is { } planted && now.Phase.IsPlanted(planted))
            {
                continue;
            }

            if (!corner.IsFoot)
            {
                Keep(column, corner, before, now, full);
            }
            else if (atFeet[corner.Leg!.Value] is { } later && FootGap.At(before, corner.Leg.Value, column, full) is { } earlier)
            {
                Keep(column, corner, before, now, earlier.Least(later));
            }
        }
    }

    /// <summary>
    /// Keeps the piece from a shape's start at one instant to its end at another, or the same, away from a column.
    /// </summary>
    private static void Keep(in Segment column, in Shape shape, Instant from, Instant to, in Gap gap)
    {
        var evaluation = to.Evaluation;
        ref DualLink first = ref from[shape.Link], second = ref to[shape.Link];
        Vector2d a = first.Frame.ToWorld(shape.Capsule.From), b = second.Frame.ToWorld(shape.Capsule.To);
        double radius = shape.Capsule.Radius, widest = radius + Lookout(to, gap);
        if (Separation.AtLeast(a, b, column) > widest)
        {
            return;
        }

        var (distance, direction, along) = Separation.Of(a, b, column);
        double excess = (radius - distance + gap.Needed * to.Phase[Quantity.Kept][0].Value) / gap.Scale;
        evaluation.Note(excess);
        if (distance > widest || !evaluation.Recording)
        {
            return;
        }

        // The depth into the column, in distance scales.
        double scale = -1 / to.Phase.Context.DistanceScale;
        var depth = from == to
            ? to.Expand(scale * second.Along(direction, a + along * (b - a)))
            : from.Expand(scale * (1 - along) * first.Along(direction, a))
                + to.Expand(scale * along * second.Along(direction, b));
        depth += scale * (distance - radius) - depth.Value;
        AddLimit(to, depth, excess, gap);
        if (to.Node.Weight > 0)
        {
            evaluation.Wish(depth - scale * gap.Wished, Preferences.Clearance);
        }

        if (from == to && distance - radius < gap.Wished)
        {
            LandingRoom.WishFromTerrain(to, depth, gap);
        }
    }

    /// <summary>The distance [m] from the terrain beyond which a shape matters to neither a limit nor a wish.</summary>
    private static double Lookout(Instant at, in Gap gap)
    {
        if (!at.Evaluation.Recording)
        {
            return gap.Needed;
        }

        double unit = at.Phase.Context.DistanceScale, needed = gap.Needed + at.Evaluation.Horizon * unit;
        return at.Node.Weight > 0 ? Math.Max(needed, gap.Wished + at.Evaluation.WishHorizon * unit) : needed;
    }

    /// <summary>The limit is divided by the gap's own scale, but it is near or far by the usual one.</summary>
    private static void AddLimit(Instant at, Form depth, double excess, in Gap gap)
    {
        double steepness = at.Phase.Context.DistanceScale / gap.Scale;
        if (at.Evaluation.IsNear(excess / steepness))
        {
            var kept = at.Phase[Quantity.Kept][0];
            at.Evaluation.SteepLimit(Form.Chain(excess, [depth, kept], [steepness, gap.Needed / gap.Scale]));
        }
    }
}
