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

    /// <summary>The leg that is behind, in the direction of the jump.</summary>
    public Leg Trailing => To.Middle.X >= From.Middle.X ? Leg.Back : Leg.Front;
}

/// <summary>One jump from rest to rest, whose feet may choose where on their segments they land.</summary>
internal sealed class JumpProblem : MotionProblem
{
    private readonly JumpTask task;
    private readonly Jump guess;
    private readonly bool slides;

    /// <summary>Whether the goal is too narrow for the solver's padding, so that the feet aim at its middle.</summary>
    private readonly bool goalIsNarrow;

    public JumpProblem(JumpContext context, JumpTask task, Jump guess, double? spent)
        : base(context, (guess with { From = task.From }).Stages, default, spent)
    {
        (this.task, this.guess, PushTime) = (task, guess, task.StanceTime);
        goalIsNarrow = !task.To.CanSlide(context, task.Goal);

        // Point feet end where they land, which is in the goal already. Round ones roll on.
        slides = !task.Pinned && task.To.CanSlide(context, context.Model.FootRadius > 0 ? null : task.Goal);
    }

    /// <summary>The jump at the last evaluation.</summary>
    public Jump ToJump()
    {
        var (sketches, flight) = (ToSketches(), guess.Push.Length);
        var to = task.To.MovedTo(Phases[^1][Quantity.Foot(Leg.Back)][0].Value, Phases[^1][Quantity.Foot(Leg.Front)][0].Value);
        var jump = new Jump(task.From, sketches[..flight], sketches[flight], sketches[(flight + 1)..], to) { Spent = Spent };
        return slides && goalIsNarrow && task.Goal is { } goal ? EndingIn(goal, jump) : jump;
    }

    protected override PerLeg<Form>? LandingFeet(Evaluation evaluation)
    {
        if (!slides)
        {
            return new(task.To.Back.Point.X, task.To.Front.Point.X);
        }

        Form back = Foot(Leg.Back), front = Foot(Leg.Front);
        var width = (front - back) / Context.Robot.BodyLength;
        evaluation.Limit(-width + (Context.Robot.NarrowestStance / Context.Robot.BodyLength - 2 * Evaluation.Pad));
        evaluation.Cost(width - Math.Cos(task.To.Pitch), Preferences.Width);
        return new(back, front);

        Form Foot(Leg leg)
        {
            var x = evaluation.Unknown(guess.To[leg].Point.X, Context.Length);
            Inside(evaluation, x, task.To[leg].Window(Context), task.To[leg].Edges, Preferences.Edge);
            return x;
        }
    }

    protected override void AddEnd(Instant last)
    {
        if (!slides)
        {
            return;
        }

        var middle = last.Expand(0.5 * (Centre(Leg.Back) + Centre(Leg.Front)));
        if (task.Goal is { } narrow && goalIsNarrow)
        {
            last.Evaluation.Equation((middle - narrow.Clamp(task.To.Middle.X)) / Context.DistanceScale);
        }
        else if (task.Goal is { } goal)
        {
            Inside(last.Evaluation, middle, goal, goal, task.Aim is null ? Preferences.Edge : 0);
        }

        Pull(last.Evaluation, middle);

        Dual Centre(Leg leg) => last.Planted(leg).Contact.X + Context.Model.FootRadius * task.To[leg].Ground.Normal.X;
    }

    /// <summary>The solver's equations leave some micrometres, which moving the whole landing takes out.</summary>
    private Jump EndingIn(Interval goal, Jump jump)
    {
        double middle = Context.MiddleOfFeet(jump.To, jump.Rest), move = goal.Clamp(middle) - middle;
        return jump with
        {
            Landing = Array.ConvertAll(jump.Landing, sketch => sketch.Moved(new(move, 0))),
            To = jump.To.MovedTo(jump.To.Back.Point.X + move, jump.To.Front.Point.X + move),
        };
    }

    private void Inside(Evaluation evaluation, Form x, Interval needed, Interval edges, double weight)
    {
        evaluation.Limit((x - needed.Max) / Context.DistanceScale);
        evaluation.Limit((-x + needed.Min) / Context.DistanceScale);
        foreach (var beyond in (ReadOnlySpan<Form>)[(x - edges.Max) / Context.Length, (-x + edges.Min) / Context.Length])
        {
            evaluation.Wish(beyond + Preferences.EdgeRoom, weight);
            if (weight > 0 && !Context.Model.IsMassless)
            {
                evaluation.Wish(beyond + LandingRoom.Edge, 2 * LandingRoom.Weight / (LandingRoom.Edge * LandingRoom.Edge));
            }
        }
    }

    /// <summary>
    /// Toward the aim or the route's site. The cost m^2 / sqrt(1 + k m^2) levels off, so it never outweighs the limits.
    /// </summary>
    private void Pull(Evaluation evaluation, Form middle)
    {
        double site = task.To.Middle.X, aim = Math.Clamp(task.Aim ?? site, site - 3 * Context.Length, site + 3 * Context.Length);
        var miss = (middle - aim) / Context.Length;
        double stiffness = task.Aim is null ? 1 : 100, spread = 1 + stiffness * miss.Value * miss.Value;
        double soft = Math.Pow(spread, -0.25);
        double weight = task.Aim is not null ? Preferences.Aim : task.Goal is null ? Preferences.Route : Preferences.RouteEnd;
        evaluation.Cost(miss.Apply(miss.Value * soft, soft * (1 + 1 / spread) / 2), weight);
    }
}
