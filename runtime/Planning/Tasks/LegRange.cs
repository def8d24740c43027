namespace Jerboa.Planning.Tasks;

/// <summary>Where one leg may go.</summary>
internal sealed class LegRange
{
    /// <summary>Massless legs have no stops, so they keep under the torso [rad from its downward axis].</summary>
    private const double PlantedUnder = 1.52, SwingingUnder = 0.6 * Math.PI;

    /// <summary>
    /// A leg with stops keeps short of pointing straight up, where its inverse kinematics jumps by a turn [rad].
    /// </summary>
    private const double ShortOfOverhead = 2.6;

    private readonly bool massless;

    public LegRange(JumpContext context, Leg leg)
    {
        var (robot, model) = (context.Robot, context.Model[leg]);
        massless = context.Model.IsMassless;
        double one = LengthAt(model.Knee.Range.Min), other = LengthAt(model.Knee.Range.Max);
        Length = new(context.LegLength.Clamp(Math.Min(one, other)), context.LegLength.Clamp(Math.Max(one, other)));
        Bend = BendWithin(0);
        KeptBend = BendWithin(context.LegReserve);
        HipReserve = context.LegReserve / robot.ThighLength;

        double LengthAt(double knee)
        {
            double bent = robot.KneeSign(leg) * Math.Clamp(robot.KneeSign(leg) * knee, 0, Math.PI);
            return (model.KneeAt + model.FootAt.Rotated(bent)).Length;
        }

        Interval BendWithin(double margin) => new(
            robot.KneeSign(leg) * robot.KneeAngle(leg, Length.Max - margin),
            robot.KneeSign(leg) * robot.KneeAngle(leg, Length.Min + margin));
    }

    /// <summary>From hip to foot [m].</summary>
    public Interval Length { get; }

    /// <summary>The same range, as the size of the knee angle [rad].</summary>
    public Interval Bend { get; }

    /// <summary>What is left of it when the whole reserve is kept [rad].</summary>
    public Interval KeptBend { get; }

    /// <summary>The reserve at each of the hip's stops [rad].</summary>
    public double HipReserve { get; }

    /// <summary>The largest angle [rad] between the leg and the torso's downward axis.</summary>
    public double MostLean(bool planted)
    {
        if (!massless)
        {
            return ShortOfOverhead;
        }

        return planted ? PlantedUnder : SwingingUnder;
    }
}
