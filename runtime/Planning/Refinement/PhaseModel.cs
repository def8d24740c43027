namespace Jerboa.Planning.Refinement;

/// <summary>What fixes the robot at an instant. SI units, world frame.</summary>
internal enum Quantity
{
    X,
    Z,
    Pitch,
    Vx,
    Vz,
    PitchRate,
    Ax,
    Az,
    PitchAcceleration,

    /// <summary>See <see cref="Phase.DoubleStance"/>.</summary>
    Squeeze,

    /// <summary>The hip angle of a swinging leg, or the x of a planted foot.</summary>
    BackHipOrFoot,
    BackKnee,
    FrontHipOrFoot,
    FrontKnee,
    Duration,

    /// <summary>The share of the reserve that is kept.</summary>
    Kept,
}

/// <summary>A place [m] where a foot is on the ground, some time [s] before or after a phase.</summary>
internal readonly record struct Contact(Vector2d Point, double Time);

/// <summary>A leg in one phase: planted on some ground, or swinging from one contact to the next.</summary>
internal readonly record struct LegRole(Segment? Ground, Contact Before, Contact? After = null);

/// <summary>One phase as curves in the unknowns, with the nodes where its limits are imposed.</summary>
internal sealed class PhaseModel(JumpContext context, LegRole back, LegRole front, double guessedDuration)
{
    public const int QuantityCount = 16;

    private readonly Curve[] curves = new Curve[QuantityCount];
    private readonly List<GridPoint> nodes = [.. back.Ground is null == front.Ground is null ? GridPoint.Coarse : GridPoint.Sparse];
    private Instant now = new();
    private Instant before = new();

    public JumpContext Context => context;

    public Robot Robot => context.Robot;

    public double GuessedDuration => guessedDuration;

    /// <summary>The force [N] by which efforts are divided.</summary>
    public double TypicalForce { get; init; }

    /// <summary>The pitch [rad] of a torso parallel to the feet.</summary>
    public double LevelPitch { get; init; }

    /// <summary>Whether the state at s = 1 is given, so that nothing can be asked of it.</summary>
    public bool EndIsGiven { get; init; }

    public ref Curve this[Quantity quantity] => ref curves[(int)quantity];

    public static Quantity HipOrFoot(Leg leg) => leg == Leg.Back ? Quantity.BackHipOrFoot : Quantity.FrontHipOrFoot;

    public static Quantity Knee(Leg leg) => HipOrFoot(leg) + 1;

    public LegRole Role(Leg leg) => leg == Leg.Back ? back : front;

    public void Set(Tape tape, Quantity quantity, Form constant) => this[quantity] = Curve.Of(tape, constant);

    /// <summary>Sets x, z or pitch (axis 0, 1, 2) and its two derivatives. The duration must be set.</summary>
    public void SetPath(int axis, Curve path)
    {
        this[Quantity.X + axis] = path;
        this[Quantity.Vx + axis] = path.Derivative(this[Quantity.Duration][0]);
        this[Quantity.Ax + axis] = this[Quantity.Vx + axis].Derivative(this[Quantity.Duration][0]);
    }

    public void AddRows(Evaluation evaluation)
    {
        for (int i = 0; i < nodes.Count; i++)
        {
            Visit(evaluation, nodes[i], i == 0);
        }
    }

    /// <summary>Adds a node at each peak of the broken limits. Returns whether there was a new one.</summary>
    public bool AddWorstInstants(Evaluation evaluation)
    {
        Span<double> worst = stackalloc double[GridPoint.Fine.Length];
        for (int i = 0; i < worst.Length; i++)
        {
            evaluation.Worst = double.NegativeInfinity;
            Visit(evaluation, GridPoint.Fine[i], i == 0);
            worst[i] = evaluation.Worst;
        }

        int count = nodes.Count;
        for (int i = 1; i < worst.Length - 1; i++)
        {
            if (worst[i] > 0 && worst[i] >= worst[i - 1] && worst[i] >= worst[i + 1] && !Add(GridPoint.Fine[i]))
            {
                Add(GridPoint.Fine[i - 1]);
            }
        }

        return nodes.Count > count;
    }

    /// <summary>The phase at the last evaluation.</summary>
    public Phase ToPhase()
    {
        double duration = this[Quantity.Duration][0].Value;
        var body = new BodyPath(this[Quantity.X].ToBezier(), this[Quantity.Z].ToBezier(), this[Quantity.Pitch].ToBezier());
        return back.Ground is not null && front.Ground is not null
            ? Phase.DoubleStance(Robot, duration, body, Foot(Leg.Back), Foot(Leg.Front), this[Quantity.Squeeze].ToBezier())
            : new(duration, body, Motion(Leg.Back), Motion(Leg.Front));

        Vector2d Foot(Leg leg) => Role(leg).Ground!.Value.PointAt(this[HipOrFoot(leg)][0].Value);

        LegMotion Motion(Leg leg) => Role(leg).Ground is null
            ? new Swinging(this[HipOrFoot(leg)].ToBezier(), this[Knee(leg)].ToBezier())
            : new Planted(
                Foot(leg),
                Robot.Mass * this[Quantity.Ax].ToBezier(),
                Robot.Mass * (this[Quantity.Az].ToBezier() + Robot.Gravity));
    }

    private bool Add(GridPoint node)
    {
        int place = nodes.FindIndex(other => other.S > node.S - 1e-9);
        bool isNew = nodes[place].S > node.S + 1e-9;
        if (isNew)
        {
            nodes.Insert(place, node);
        }

        return isNew;
    }

    private void Visit(Evaluation evaluation, GridPoint node, bool isFirst)
    {
        (now, before) = (before, now);
        now.MoveTo(evaluation, this, node);
        bool poseIsFree = !(EndIsGiven && node.S == 1);
        StanceLimits.Add(now, poseIsFree);
        if (poseIsFree)
        {
            Clearance.Add(now, isFirst ? null : before);
        }
    }
}
