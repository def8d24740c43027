namespace Jerboa.Planning.Refinement;

/// <summary>A jump to make.</summary>
/// <param name="From">The take-off stance, which is fixed.</param>
/// <param name="To">The landing stance; each foot may move along its segment.</param>
/// <param name="Goal">Where the midpoint of the feet must land, on the last jump.</param>
/// <param name="Aim">Where the objective wants it.</param>
/// <param name="StanceTime">The duration of the push [s], if the scenario gives it.</param>
internal sealed record JumpTask(Site From, Site To, Interval? Goal, double? Aim, double? StanceTime)
{
    /// <summary>Whether the feet must land exactly at <see cref="To"/>, because later jumps start there.</summary>
    public bool Pinned { get; init; }
}

/// <summary>One jump from rest to rest. The take-off twist follows from the two poses and the flight time.</summary>
internal sealed class JumpProblem : MotionProblem
{
    private readonly JumpContext context;
    private readonly JumpTask task;
    private readonly Jump guess;
    private readonly Push push;
    private readonly Push landing;
    private readonly PhaseModel flight;

    public JumpProblem(JumpContext context, JumpTask task, Jump guess, double? spent)
        : base(spent)
    {
        (this.context, this.task, this.guess) = (context, task, guess);
        var velocity = guess.Flight.Body.Derivative(guess.Flight.Duration);
        double force = Guess.TypicalForce(context, Math.Max(velocity.At(0).Position.Length, velocity.At(1).Position.Length));
        push = new(context, task.From, guess.Push, force) { Duration = task.StanceTime };
        landing = new(context, guess.To, Jump.Reversed(guess.Landing), force);
        flight = new(context, Role(Leg.Back), Role(Leg.Front), guess.Flight.Duration);
        Models = [.. push.Phases, flight, .. landing.Phases];

        LegRole Role(Leg leg) =>
            new(null, new(task.From[leg].Point, push.TimeAloft(leg)), new(guess.To[leg].Point, landing.TimeAloft(leg)));
    }

    /// <summary>The jump at the last evaluation.</summary>
    public Jump ToJump()
    {
        var landed = Jump.Reversed(Array.ConvertAll(landing.Phases, model => model.ToPhase()));
        var pushed = Array.ConvertAll(push.Phases, model => model.ToPhase());
        return new(pushed, flight.ToPhase(), landed, task.To.MovedTo(landed[^1]), Spent);
    }

    protected override void Build(Evaluation evaluation, Form kept)
    {
        Triple release = Unknown(guess.Flight.Body.At(0)), touchDown = Unknown(guess.Flight.Body.At(1));
        var duration = evaluation.PositiveUnknown(guess.Flight.Duration, 0.5 * context.Time, 100 * context.Time);
        var feet = LandingFeet(evaluation);
        flight.Set(evaluation.Tape, Quantity.Kept, kept);
        flight.Set(evaluation.Tape, Quantity.Duration, duration);
        flight[Quantity.X] = Curve.Of(evaluation.Tape, release.X, touchDown.X);
        flight[Quantity.Pitch] = Curve.Of(evaluation.Tape, release.Pitch, touchDown.Pitch);
        flight[Quantity.Z] = Curve.Of(
            evaluation.Tape, release.Z, 0.5 * (release.Z + touchDown.Z) + Robot.Gravity / 4 * (duration * duration), touchDown.Z);

        Form vx = (touchDown.X - release.X) / duration, meanVz = (touchDown.Z - release.Z) / duration;
        Form pitchRate = (touchDown.Pitch - release.Pitch) / duration, halfFall = Robot.Gravity / 2 * duration;
        evaluation.GrowDown = true;
        push.Build(
            evaluation, release, new(vx, meanVz + halfFall, pitchRate), (task.From.Back.Point.X, task.From.Front.Point.X), kept);
        evaluation.GrowDown = false;
        landing.Build(evaluation, touchDown, new(-vx, halfFall - meanVz, -pitchRate), feet, kept);
        Swing.Add(evaluation, flight, Leg.Back, (Swinging)guess.Flight.Back, push.LastAngles[0], landing.LastAngles[0]);
        Swing.Add(evaluation, flight, Leg.Front, (Swinging)guess.Flight.Front, push.LastAngles[1], landing.LastAngles[1]);

        Form Position(double guessed) => evaluation.Unknown(guessed, context.Length);
        Triple Unknown(Pose pose) => new(Position(pose.X), Position(pose.Z), evaluation.Unknown(pose.Pitch, 2));
    }

    private (Form Back, Form Front) LandingFeet(Evaluation evaluation)
    {
        if (task.Pinned || !task.To.CanSlide(context, task.Goal))
        {
            return (task.To.Back.Point.X, task.To.Front.Point.X);
        }

        Form back = Foot(Leg.Back), front = Foot(Leg.Front), middle = 0.5 * (back + front);
        var width = (front - back) / context.Robot.BodyLength;
        evaluation.Limit(-width + (context.Robot.NarrowestStance / context.Robot.BodyLength - 2 * Evaluation.Pad));
        evaluation.Cost(width - Math.Cos(task.To.Pitch), Preferences.Width);
        if (task.Goal is { } goal)
        {
            Inside(middle, goal, goal, task.Aim is null ? Preferences.Edge : 0);
        }

        Pull(evaluation, middle);
        return (back, front);

        Form Foot(Leg leg)
        {
            var x = evaluation.Unknown(guess.To[leg].Point.X, context.Length);
            Inside(x, task.To[leg].Window(context), task.To[leg].Edges, Preferences.Edge);
            return x;
        }

        void Inside(Form x, Interval needed, Interval edges, double weight)
        {
            evaluation.Limit((x - needed.Max) / context.DistanceScale);
            evaluation.Limit((-x + needed.Min) / context.DistanceScale);
            evaluation.Wish((x - edges.Max) / context.Length + Preferences.EdgeRoom, weight);
            evaluation.Wish((-x + edges.Min) / context.Length + Preferences.EdgeRoom, weight);
        }
    }

    /// <summary>
    /// Toward the aim or the route's site. The cost m^2 / sqrt(1 + k m^2) levels off, so it never outweighs the limits.
    /// </summary>
    private void Pull(Evaluation evaluation, Form middle)
    {
        double site = task.To.Middle.X, aim = Math.Clamp(task.Aim ?? site, site - 3 * context.Length, site + 3 * context.Length);
        var miss = (middle - aim) / context.Length;
        double stiffness = task.Aim is null ? 1 : 100, spread = 1 + stiffness * miss.Value * miss.Value;
        double soft = Math.Pow(spread, -0.25);
        double weight = task.Aim is not null ? Preferences.Aim : task.Goal is null ? Preferences.Route : Preferences.RouteEnd;
        evaluation.Cost(miss.Apply(miss.Value * soft, soft * (1 + 1 / spread) / 2), weight);
    }
}
