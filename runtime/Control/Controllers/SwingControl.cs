namespace Jerboa.Control;

/// <summary>
/// Steers feet that are in the air. The real ballistic path gives the time and place of touch-down; each foot follows its planned
/// path, carried along with the torso at first and ending on the foothold under where the robot will really be.
/// </summary>
internal sealed class SwingControl(Robot robot, Scenario scenario, Gains gains, Forecast state)
{
    /// <summary>Time constant [s] with which a leg takes up a change in its correction.</summary>
    private const double Lag = 0.004;

    private readonly LegServo servo = new(robot, gains);

    /// <summary>The joint angles [rad] that each leg adds to the plan's.</summary>
    private PerLeg<HipKnee> correction = new(default, default);

    /// <summary>How far along x [m] from the planned footholds the feet should land.</summary>
    private double slide;

    /// <summary>Sets the pace of a flight and the place of its landing.</summary>
    public void PlaceFeet(Gait gait, in Target target)
    {
        var route = gait.Route;
        if (!route[gait.Phase].IsFlight)
        {
            slide = target.Shift.X;
            return;
        }

        double left = route.EndOf(gait.Phase) - gait.Time;
        var touchDown = route.Trajectory.At(gait.Phase + 1, 0);
        Vector2d back = route.Foothold(Leg.Back, gait.Phase), front = route.Foothold(Leg.Front, gait.Phase);
        var normal = Footing(touchDown.Back.Contact ? back : front).Normal;
        var velocity = state.Momentum.Linear - new Vector2d(0, Robot.Gravity * left);
        var miss = state.Pose.Linear + left / 2 * (state.Momentum.Linear + velocity) - touchDown.Pose.Position;

        // The delay that brings the lower hip to its planned height, so that neither leg lands short of stroke. Near
        // the top of a flight, waiting cannot do that.
        double sinking = Math.Min(0, velocity.Dot(normal)), slow = 0.3 * robot.LegLength.Max / robot.TimeScale();
        double tilt = state.Pose.Pitch - target.Pose.Pitch;
        double delay = (Math.Min(Math.Abs(tilt), 0.15) * robot.BodyLength / 2 - miss.Dot(normal))
            * sinking / (sinking * sinking + slow * slow);
        gait.Pace = Math.Clamp(1 - delay / (left + Math.Max(delay, 0) + 0.05 * robot.TimeScale()), 0.6, 1.5);
        if (left > 0)
        {
            var momentum = new Planar(velocity - new Vector2d(0, Robot.Gravity * delay), state.Momentum.Pitch) - touchDown.Twist;
            double stride = route.CostToGo!.BestStride(gait.Phase, tilt, momentum, state.PlannedLegMass);
            slide = miss.X + delay * velocity.X + Math.Clamp(stride, -0.15 * robot.LegLength.Max, 0.15 * robot.LegLength.Max);
            double middle = (back.X + front.X) / 2;
            slide = scenario.Goal.Contains(middle) ? Inside(scenario.Goal, 0.03, middle, slide) : slide;
        }
    }

    /// <summary>Keeps a planted leg's correction current, so that its swing starts from where it is.</summary>
    public void Follow(Leg leg, in Target target) => correction[leg] = state.Angles[leg].Minus(target.Sample[leg].Angles);

    public (JointCommand Hip, JointCommand Knee) Command(Leg leg, double step, Gait gait, in Target target, Planar acceleration)
    {
        var planned = target.Sample[leg];
        var wanted = robot.Angles(leg, state.Pose.Pose, WithinReach(leg, FootTarget(leg, gait, target))).Minus(planned.Angles);
        var change =
            (wanted with { Hip = Math.IEEERemainder(wanted.Hip, Math.Tau) }).Minus(correction[leg]).Times(1 / (Lag + step));
        correction[leg] = correction[leg].Plus(change, step);

        double pace = gait.Overdue || gait.Resting ? 0 : gait.Pace;
        HipKnee angles = planned.Angles.Plus(correction[leg]), rates = change.Plus(planned.Rates, pace);
        var turning = pace > 0 ? PlannedAcceleration(leg, gait).Times(pace * pace) : default;
        var torque = state.Body.Torque(state.Model, leg, new(state.Twist.Pitch, acceleration, rates, turning));
        return servo.Command(leg, state.Body, angles, rates, torque);
    }

    private static HipKnee PlannedAcceleration(Leg leg, Gait gait)
    {
        const double Step = 1e-4;
        return RatesAt(gait.Time + Step).Minus(RatesAt(gait.Time)).Times(1 / Step);

        HipKnee RatesAt(double time) => gait.Route.Trajectory.At(gait.Phase, time)[leg].Rates;
    }

    private Segment Footing(Vector2d foot) =>
        scenario.Terrain.FootholdNear(foot, robot.LegLength.Max) ?? new(foot, foot + new Vector2d(robot.LegLength.Max, 0));

    /// <summary>
    /// The part of a move from a planned x that keeps a share of a leg from the ends of a range, or as much as the plan does.
    /// </summary>
    private double Inside(Interval range, double share, double x, double move)
    {
        double margin = share * robot.LegLength.Max;
        return Math.Clamp(move, Math.Min(0, range.Min + margin - x), Math.Max(0, range.Max - margin - x));
    }

    private Vector2d FootTarget(Leg leg, Gait gait, in Target target)
    {
        var route = gait.Route;
        var foothold = route.Foothold(leg, gait.Phase);
        var footing = Footing(foothold);
        var landing = footing.PointAt(foothold.X + Inside(new(footing.From.X, footing.To.X), 0.08, foothold.X, slide));
        double until = gait.UntilTouchDown(leg);
        if (until <= 0)
        {
            return landing - new Vector2d(0, gait.Reach[leg]);
        }

        double since = gait.Time - route.LiftOff(leg, gait.Phase), s = since / (since + until);
        double blend = Math.Pow(s * s * (3 - 2 * s), 4);
        var plannedEnd = robot.Foot(leg, route.Trajectory.At(route.NextStance(leg, gait.Phase) - 1, double.MaxValue));
        var carried = state.Pose.Linear - target.Sample.Pose.Position;
        var offset = (1 - blend) * carried + blend * (landing - plannedEnd);

        // The offset may use up only a part of the planned clearance.
        var planned = robot.Foot(leg, target.Sample);
        var ground = scenario.Terrain.Nearest(planned, robot.LegLength.Max);
        return planned + offset - Math.Min(0, offset.Dot(ground.Normal) + 0.4 * ground.Distance) * ground.Normal;
    }

    private Vector2d WithinReach(Leg leg, Vector2d foot)
    {
        var hip = state.Pose.Linear + state.Body[leg].Hip;
        double length = Math.Max((foot - hip).Length, 1e-9);
        return hip + robot.LegLength.Clamp(length) / length * (foot - hip);
    }
}
