namespace Jerboa.Planning.Refinement;

/// <summary>
/// What a planted leg must keep to: |f_t| &lt;= mu f_n, |J^T f| &lt;= torque limit, |dq| &lt;= speed limit, and its range.
/// The foot forces follow from the body's acceleration, so the dynamics hold by construction.
/// </summary>
internal static class StanceLimits
{
    /// <summary>Least cosine between a leg and the torso's downward axis: legs stay under the torso.</summary>
    private const double LeastUnder = 0.05;

    public static void Add(Instant at, bool poseIsFree)
    {
        Segment? back = at.Phase.Role(Leg.Back).Ground, front = at.Phase.Role(Leg.Front).Ground;
        if (back is null && front is null)
        {
            return;
        }

        var robot = at.Phase.Robot;
        var total = robot.Mass * new DualVector(at[Quantity.Ax], at[Quantity.Az] + Robot.Gravity);
        var moment = robot.PitchInertia * at[Quantity.PitchAcceleration];
        if (back is not null && front is not null)
        {
            var difference = HalfDifference(at, total, moment);
            AddLeg(at, Leg.Back, back.Value, 0.5 * total - difference, poseIsFree);
            AddLeg(at, Leg.Front, front.Value, 0.5 * total + difference, poseIsFree);
        }
        else
        {
            AddLeg(at, back is null ? Leg.Front : Leg.Back, (back ?? front)!.Value, total, poseIsFree);
        }

        if (at.Node.Weight > 0 && at.Evaluation.Recording)
        {
            AddEffort(at, total, moment);
        }
    }

    /// <summary>Half of front less back force, as in <see cref="Phase.DoubleStance"/>.</summary>
    private static DualVector HalfDifference(Instant at, in DualVector total, in Dual moment)
    {
        var span = at[Leg.Front].Foot - at[Leg.Back].Foot;
        var inverseWidth = span.Dot(span).Sqrt().Inverse();
        var along = inverseWidth * span;
        var lift = -(inverseWidth * (moment + (at.Centre - at[Leg.Back].Foot - 0.5 * span).Wedge(total)));
        return at[Quantity.Squeeze] * along + lift * along.Normal();
    }

    /// <summary>The integral of the squared wrench over time, and of the squared tilt.</summary>
    private static void AddEffort(Instant at, in DualVector total, in Dual moment)
    {
        var phase = at.Phase;
        var scale = 1 / phase.TypicalForce * (1 / phase.Context.Time * at[Quantity.Duration]).Sqrt();
        at.Cost(scale * total.X, Preferences.Effort);
        at.Cost(scale * total.Z, Preferences.Effort);
        at.Cost(2 / phase.Robot.BodyLength * (scale * moment), Preferences.Moment);
        at.Cost(at[Quantity.Pitch] - phase.LevelPitch, Preferences.Level);
    }

    private static void AddLeg(Instant at, Leg leg, Segment ground, in DualVector force, bool poseIsFree)
    {
        AddForce(at, leg, ground, force);
        if (poseIsFree)
        {
            AddRange(at, leg, ground);
            AddSpeeds(at, leg);
        }
    }

    private static void AddForce(Instant at, Leg leg, Segment ground, in DualVector force)
    {
        var (robot, reserve) = (at.Phase.Robot, at.Phase.Context.Reserve);
        ref readonly var points = ref at[leg];
        var tangent = ground.Tangent;
        double scale = 1 / at.Phase.TypicalForce;
        var shear = scale * force.Dot(tangent);
        var grip = scale * robot.Friction * force.Dot(new Vector2d(-tangent.Z, tangent.X)) * (-reserve.Friction * at.Kept + 1);
        at.Limit(shear - grip, Preferences.GripRoom, Preferences.Grip);
        at.Limit(-shear - grip, Preferences.GripRoom, Preferences.Grip);

        var allowed = -reserve.Torque * at.Kept + 1;
        LimitSize(at, 1 / robot.TorqueLimit.Hip * (points.Foot - points.Hip).Wedge(force), allowed);
        LimitSize(at, 1 / robot.TorqueLimit.Knee * (points.Foot - points.Knee).Wedge(force), allowed);
    }

    private static void AddRange(Instant at, Leg leg, Segment ground)
    {
        var context = at.Phase.Context;
        ref readonly var points = ref at[leg];
        var reach = points.Foot - points.Hip;
        var length = reach.Dot(reach).Sqrt();
        var kept = context.LegReserve * at.Kept;
        double scale = 1 / context.DistanceScale, stroke = scale * context.LegLength.Width;
        at.Limit(scale * (length + kept - context.LegLength.Max), Preferences.StretchRoom * stroke, Preferences.Stroke);
        at.Limit(scale * (kept - length + context.LegLength.Min), Preferences.FoldRoom * stroke, Preferences.Stroke);
        at.Limit(-(length.Inverse() * reach.Dot(at.Down)) + LeastUnder);

        // The shank starts on the ground, so it is clear of it when the knee is above the ground's line.
        at.Limit(scale * (context.Reserve.Clearance * at.Kept - (points.Knee - points.Foot).Dot(ground.Normal)));
    }

    /// <summary>
    /// The foot stands still: the hip's velocity is what the thigh's and the shank's rates in the world give it.
    /// </summary>
    private static void AddSpeeds(Instant at, Leg leg)
    {
        ref readonly var points = ref at[leg];
        DualVector thigh = points.Knee - points.Hip, shank = points.Foot - points.Knee;
        var pitchRate = at[Quantity.PitchRate];
        var velocity = new DualVector(at[Quantity.Vx], at[Quantity.Vz]) - pitchRate * (points.Hip - at.Centre).Normal();
        var inverse = thigh.Wedge(shank).Inverse();
        Dual thighRate = -(inverse * velocity.Dot(shank)), shankRate = inverse * velocity.Dot(thigh);
        var allowed = -at.Phase.Context.Reserve.Torque * at.Kept + 1;
        LimitSize(at, 1 / at.Phase.Robot.MaxSpeed.Hip * (thighRate - pitchRate), allowed);
        LimitSize(at, 1 / at.Phase.Robot.MaxSpeed.Knee * (shankRate - thighRate), allowed);
    }

    private static void LimitSize(Instant at, in Dual share, in Dual allowed) =>
        at.Limit((share.Value < 0 ? -share : share) - allowed, Preferences.MotorRoom, Preferences.Motor);
}
