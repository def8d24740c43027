namespace Jerboa.Planning.Refinement;

/// <summary>Each joint stays between its stops, and each planted foot on its segment.</summary>
internal static class RangeLimits
{
    public static void Add(Instant at)
    {
        foreach (var leg in Legs.Both)
        {
            var range = at.Phase.Context.Ranges[leg];
            AddHip(at, leg, range);
            if (at.Phase.Role(leg).Footing is { } footing)
            {
                AddLength(at, leg, range);
                AddGround(at, leg, footing.Ground);
            }
            else
            {
                AddKnee(at, leg, range);
            }
        }
    }

    private static void AddHip(Instant at, Leg leg, LegRange range)
    {
        var hip = at.JointAngle(leg, 0);
        var lean = hip + 0.5 * at.JointAngle(leg, 1);
        at.Limit(Math.CopySign(1, lean.Value) * lean - range.MostLean(at.Phase.IsPlanted(leg)));
        if (!at.Phase.Model.IsMassless)
        {
            var stops = at.Phase.Model[leg].Hip.Range;
            var beyond = hip.Value > stops.Middle ? hip - stops.Max : -hip + stops.Min;
            at.Limit(beyond + range.HipReserve * at.Kept, Preferences.StopRoom, Preferences.Stop);
        }
    }

    /// <summary>
    /// A planted leg's knee is limited through its length, which still has a slope when the foot is out of reach.
    /// </summary>
    private static void AddLength(Instant at, Leg leg, LegRange range)
    {
        var context = at.Phase.Context;
        Dual length = at.Planted(leg).Length, kept = context.LegReserve * at.Kept;
        double scale = 1 / context.DistanceScale, stroke = scale * range.Length.Width;
        at.Limit(scale * (length + kept - range.Length.Max), Preferences.StretchRoom * stroke, Preferences.Stroke);
        at.Limit(scale * (kept - length + range.Length.Min), Preferences.FoldRoom * stroke, Preferences.Stroke);
    }

    private static void AddKnee(Instant at, Leg leg, LegRange range)
    {
        var bend = at.Phase.Context.Robot.KneeSign(leg) * at.JointAngle(leg, 1);
        double weight = at.Phase.Model.IsMassless ? 0 : Preferences.Stop;
        at.Limit((range.KeptBend.Min - range.Bend.Min) * at.Kept - bend + range.Bend.Min, Preferences.StopRoom, weight);
        at.Limit((range.Bend.Max - range.KeptBend.Max) * at.Kept + bend - range.Bend.Max, Preferences.StopRoom, weight);
    }

    private static void AddGround(Instant at, Leg leg, in Segment ground)
    {
        var context = at.Phase.Context;
        var contact = at.Planted(leg).Contact;
        double scale = 1 / context.DistanceScale, radius = context.Model.FootRadius;

        // The shank starts on the ground, so it is clear of it when the knee is above the ground's line.
        at.Limit(scale * (context.Reserve.Clearance * at.Kept - (at.Shank(leg).Origin - contact).Dot(ground.Normal) + radius));
        if (radius > 0)
        {
            bool nearerRight = contact.X.Value > (ground.From.X + ground.To.X) / 2;
            at.Limit(scale * (nearerRight ? contact.X - ground.To.X : -contact.X + ground.From.X));
        }
    }
}
