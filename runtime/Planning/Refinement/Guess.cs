namespace Jerboa.Planning.Refinement;

/// <summary>Starting points for the refinement. They have the right shape and need not keep any limit.</summary>
internal static class Guess
{
    /// <summary>A push takes this many times as long as its stroke would at the take-off speed.</summary>
    private const double PushPace = 2.2;

    /// <summary>A push that rears up ends at about this pitch [rad] at a strain of one, and at no more.</summary>
    private const double RearingPitch = 1.2;

    /// <summary>It spends about this share of its time on one leg.</summary>
    private const double RearingShare = 0.6;

    /// <summary>Beyond this strain, a level push is not tried at all.</summary>
    private const double LevelStrain = 0.9;

    /// <summary>Beyond this strain, rearing up is tried first.</summary>
    private const double RearingStrain = 0.4;

    /// <summary>The mean force [N] that gains a speed [m/s] over the legs' range.</summary>
    public static double TypicalForce(JumpContext context, double speed) =>
        context.Robot.Weight + context.Robot.Mass * speed * speed / (2 * context.LegLength.Width);

    /// <summary>The guesses along an arc, likeliest first. Massless legs seldom gain by rearing up.</summary>
    public static IEnumerable<Jump> All(JumpContext context, JumpTask task, Arc arc)
    {
        bool mayRear = !context.Model.IsMassless, rearsFirst = mayRear && arc.TakeOffStrain > RearingStrain;
        yield return rearsFirst ? Rearing(context, task, arc) : Along(context, task, arc);
        if (mayRear && arc.TakeOffStrain < LevelStrain)
        {
            yield return rearsFirst ? Along(context, task, arc) : Rearing(context, task, arc);
        }
    }

    /// <summary>Straight pushes and a flight with tucked legs, along the arc that the route search chose.</summary>
    public static Jump Along(JumpContext context, JumpTask task, Arc arc)
    {
        var (release, touchDown, time) = (arc.TakeOff.Release, arc.Landing.Release, arc.FlightTime);
        var body = new BodyPath(
            new(release.X, touchDown.X),
            new(release.Z, (release.Z + touchDown.Z) / 2 + Robot.Gravity * time * time / 4, touchDown.Z),
            new(release.Pitch, touchDown.Pitch));
        Planar leaving = body.Derivative(time).At(0), arriving = body.Derivative(time).At(1);
        var push = Straight(arc.TakeOff.Crouch, release, leaving, task.StanceTime);
        var landing = Straight(arc.Landing.Crouch, touchDown, -1 * arriving, null).Reversed();
        Coordinates first = context.Posture(task.From, release), last = context.Posture(task.To, touchDown);
        return new(task.From, [push], new(time, body, new(Tuck(Leg.Back), Tuck(Leg.Front))), [landing], task.To);

        Sketch Straight(Pose crouch, Pose end, Planar twist, double? given)
        {
            double stroke = Math.Max((end.Position - crouch.Position).Length, 0.2 * context.LegLength.Width);
            double duration = given ?? Math.Clamp(PushPace * stroke / twist.Linear.Length, 0.3 * context.Time, 2 * context.Time);
            return Stance(crouch, end, twist, duration);
        }

        JointPath Tuck(Leg leg) => Tucked(context, leg, first[leg], last[leg]);
    }

    /// <summary>
    /// A jump that rears up: the leading feet lift first, and the trailing legs finish the push with the torso pitched, which
    /// gives them a longer stroke.
    /// </summary>
    public static Jump Rearing(JumpContext context, JumpTask task, Arc arc)
    {
        var trailing = task.Trailing;
        var level = arc.TakeOff.Release;
        var hip = context.Robot.HipPosition(trailing, level);
        double tilt = level.Pitch + trailing.Sign() * RearingPitch * Math.Min(1, arc.TakeOffStrain);
        var centre = hip - context.Robot.HipPosition(trailing, new(0, 0, tilt));
        var jump = Along(context, task, arc with { TakeOff = arc.TakeOff with { Release = new(centre.X, centre.Z, tilt) } });

        // The leading leg folds as it lifts, and stays so into the flight.
        var push = Split(context, task.From, jump.Push[0], trailing, RearingShare);
        var (leading, swings) = (trailing.Other(), jump.Flight.Swings);
        var tucked = swings[leading]!.At(0.5);
        swings[leading] = Tucked(context, leading, tucked, swings[leading]!.At(1));
        var (lifted, rising) = (push[1].Swings[leading]!.At(0), push[1].Swings);
        rising[leading] = new(new(lifted.Hip, lifted.Hip, tucked.Hip), new(lifted.Knee, lifted.Knee, tucked.Knee));
        return jump with { Push = [push[0], push[1] with { Swings = rising }], Flight = jump.Flight with { Swings = swings } };
    }

    /// <summary>A stance from a state, which may be rest, to rest in a given pose or any.</summary>
    public static Sketch Settle(JumpContext context, Site site, Ends ends)
    {
        var (first, velocity) = (ends.First!.Value, ends.Twist.Velocity);
        double stroke = 0.6 * context.LegLength.Width, duration = Math.Min(2 * context.Time, PushPace * stroke / velocity.Length);
        var stop = first.Position + duration / PushPace * velocity;
        var rest = ends.Last ?? new((stop.X + site.Middle.X) / 2, stop.Z, site.Pitch);
        return Stance(rest, first, -1 * (Planar)ends.Twist, duration).Reversed();
    }

    /// <summary>A jump of the same shape whose push starts from other feet.</summary>
    public static Jump Moved(Jump jump, Site from) =>
        jump with { From = from, Push = Array.ConvertAll(jump.Push, sketch => sketch.Moved(from.Middle - jump.From.Middle)) };

    /// <summary>The same push with a short last part on one leg.</summary>
    public static Sketch[] WithSingleStance(JumpContext context, Site site, Sketch push, Leg leg) =>
        Split(context, site, push, leg, Math.Clamp(0.1 * context.Time / push.Duration, 0.1, 0.3));

    /// <summary>The same push with a share of its time on one leg, while the other holds its angles.</summary>
    private static Sketch[] Split(JumpContext context, Site site, Sketch push, Leg leg, double share)
    {
        var (hip, knee) = context.Posture(site, push.Body.At(1 - share))[leg.Other()];
        var swings = default(PerLeg<JointPath?>);
        swings[leg.Other()] = new(new(hip), new(knee));
        return
        [
            push.Map(curve => curve.Slice(0, 1 - share)) with { Duration = push.Duration * (1 - share) },
            push.Map(curve => curve.Slice(1 - share, 1)) with { Duration = push.Duration * share, Swings = swings },
        ];
    }

    /// <summary>A swing between two postures, through a short leg that points straight down.</summary>
    private static JointPath Tucked(JumpContext context, Leg leg, HipKnee first, HipKnee last)
    {
        var range = context.Ranges[leg].Length;
        double knee = context.Robot.KneeAngle(leg, range.Min + 0.25 * range.Width);
        return new(Through(first.Hip, -knee / 2, last.Hip), Through(first.Knee, knee, last.Knee));

        static Bezier Through(double a, double middle, double b) =>
            new(a, (a + 2 * middle) / 3, middle, middle, (b + 2 * middle) / 3, b);
    }

    /// <summary>From rest to a state, by quintics with no acceleration at either end.</summary>
    private static Sketch Stance(Pose rest, Pose end, Planar twist, double duration)
    {
        var body =
            new BodyPath(Path(rest.X, end.X, twist.X), Path(rest.Z, end.Z, twist.Z), Path(rest.Pitch, end.Pitch, twist.Pitch));
        return new(duration, body, default);

        Bezier Path(double first, double last, double rate) =>
            new(first, first, first, last - 0.4 * duration * rate, last - 0.2 * duration * rate, last);
    }
}
