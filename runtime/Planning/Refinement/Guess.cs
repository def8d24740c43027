namespace Jerboa.Planning.Refinement;

/// <summary>Starting points for the refinement. They have the right shape and need not keep any limit.</summary>
internal static class Guess
{
    private static readonly Bezier Zero = new(0);

    /// <summary>The mean force [N] that gains a speed [m/s] over the legs' range.</summary>
    public static double TypicalForce(JumpContext context, double speed) =>
        context.Robot.Weight + context.Robot.Mass * speed * speed / (2 * context.LegLength.Width);

    /// <summary>Straight pushes and a flight with tucked legs, along the arc that the route search chose.</summary>
    public static Jump Along(JumpContext context, JumpTask task, Arc arc)
    {
        var (release, touchDown, time) = (arc.TakeOff.Release, arc.Landing.Release, arc.FlightTime);
        var body = new BodyPath(
            new(release.X, touchDown.X),
            new(release.Z, (release.Z + touchDown.Z) / 2 + Robot.Gravity * time * time / 4, touchDown.Z),
            new(release.Pitch, touchDown.Pitch));
        Pose leaving = body.Derivative(time).At(0), arriving = body.Derivative(time).At(1);
        var push = Straight(task.From, arc.TakeOff.Crouch, release, new(leaving.X, leaving.Z, leaving.Pitch), task.StanceTime);
        var landing = Straight(task.To, arc.Landing.Crouch, touchDown, new(-arriving.X, -arriving.Z, -arriving.Pitch), null);
        return new([push], new(time, body, Tuck(Leg.Back), Tuck(Leg.Front)), Jump.Reversed([landing]), task.To);

        Phase Straight(Site site, Pose crouch, Pose end, Twist twist, double? given)
        {
            double stroke = Math.Max((end.Position - crouch.Position).Length, 0.2 * context.LegLength.Width);
            double duration = given ?? Math.Clamp(2.2 * stroke / twist.Velocity.Length, 0.3 * context.Time, 2 * context.Time);
            return Stance(context, site, crouch, end, twist, duration);
        }

        Swinging Tuck(Leg leg)
        {
            var robot = context.Robot;
            HipKnee first = robot.Angles(leg, release, task.From[leg].Point);
            HipKnee last = robot.Angles(leg, touchDown, task.To[leg].Point);
            double knee = robot.KneeSign(leg) * robot.KneeBend(context.LegLength.Min + 0.25 * context.LegLength.Width);
            return new(Through(first.Hip, -knee / 2, last.Hip), Through(first.Knee, knee, last.Knee));

            static Bezier Through(double a, double middle, double b) =>
                new(a, (a + 2 * middle) / 3, middle, middle, (b + 2 * middle) / 3, b);
        }
    }

    /// <summary>A stance from rest to a given state, which may be rest as well.</summary>
    public static Phase Settle(JumpContext context, Site site, Pose? rest, Pose end, Twist twist)
    {
        double speed = twist.Velocity.Length, stroke = 0.6 * context.LegLength.Width;
        double duration = speed * 2 * context.Time > 2.2 * stroke ? 2.2 * stroke / speed : 2 * context.Time;
        var back = end.Position - duration / 2.2 * twist.Velocity;
        return Stance(context, site, rest ?? new((back.X + site.Middle.X) / 2, back.Z, site.Pitch), end, twist, duration);
    }

    /// <summary>A jump of the same shape whose push starts from other feet.</summary>
    public static Jump Moved(Jump jump, Site from)
    {
        var shift = from.Middle - jump.Push[0].MiddleOfFeet;
        var (x, z) = (jump.Flight.Body.X, jump.Flight.Body.Z);
        return jump with
        {
            Push = Array.ConvertAll(
                jump.Push, phase => phase with { Body = new(phase.Body.X + shift.X, phase.Body.Z + shift.Z, phase.Body.Pitch) }),
            Flight =
                jump.Flight with { Body = new(x + new Bezier(shift.X, 0), z + new Bezier(shift.Z, 0), jump.Flight.Body.Pitch) },
        };
    }

    /// <summary>The same push with its last part on one leg, whose force points at the centre of mass.</summary>
    public static Phase[] WithSingleStance(JumpContext context, Phase push, Leg leg)
    {
        double share = Math.Clamp(0.1 * context.Time / push.Duration, 0.1, 0.3);
        var (robot, other) = (context.Robot, leg.Other());
        var (planted, lifted) = ((Planted)push[leg], (Planted)push[other]);
        var lever = push.Body.At(1).Position - planted.Foot;
        var force = new Vector2d(planted.ForceX.At(1 - share), planted.ForceZ.At(1 - share)).Length / lever.Length * lever;
        var angles = robot.Angles(other, push.Body.At(1 - share), lifted.Foot);
        LegMotion stand = new Planted(planted.Foot, new(force.X, force.X, force.X), new(force.Z, force.Z, force.Z));
        LegMotion swing = new Swinging(new(angles.Hip, angles.Hip, angles.Hip), new(angles.Knee, angles.Knee, angles.Knee));
        var body = new BodyPath(Head(push.Body.X), Head(push.Body.Z), Head(push.Body.Pitch));
        return
        [
            new(push.Duration * (1 - share), body, HeadOf(push.Back), HeadOf(push.Front)),
            new(push.Duration * share, push.Body, leg == Leg.Back ? stand : swing, leg == Leg.Back ? swing : stand),
        ];

        Bezier Head(Bezier curve) => curve.Slice(0, 1 - share);
        Planted HeadOf(LegMotion motion) =>
            new(((Planted)motion).Foot, Head(((Planted)motion).ForceX), Head(((Planted)motion).ForceZ));
    }

    /// <summary>The end state run back at a velocity that fades, blended into the resting pose.</summary>
    private static Phase Stance(JumpContext context, Site site, Pose rest, Pose end, Twist twist, double duration)
    {
        var body = new BodyPath(
            Path(rest.X, end.X, twist.Vx), Path(rest.Z, end.Z, twist.Vz), Path(rest.Pitch, end.Pitch, twist.PitchRate));
        return Phase.DoubleStance(context.Robot, duration, body, site.Back.Point, site.Front.Point, Zero);

        // The quintic with zero acceleration at both ends, raised to the push's degree.
        Bezier Path(double first, double last, double rate) =>
            new Bezier(first, first, first, last - 0.4 * duration * rate, last - 0.2 * duration * rate, last)
            + new Bezier(new double[Push.BodyDegree + 1]);
    }
}
