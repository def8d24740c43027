namespace Jerboa.Planning.Refinement;

/// <summary>Three forms: x, z and pitch, or their rates.</summary>
internal readonly record struct Triple(Form X, Form Z, Form Pitch)
{
    public Form this[int axis] => axis == 0 ? X : axis == 1 ? Z : Pitch;

    public static Triple Of(Pose pose) => new(pose.X, pose.Z, pose.Pitch);

    public static Triple AtStartOf(PhaseModel phase, Quantity first) =>
        new(phase[first][0], phase[first + 1][0], phase[first + 2][0]);
}

/// <summary>
/// From balanced rest to a moving state: a double stance, and then perhaps a single stance. The limits are the same backward
/// in time, so a landing is a push too.
/// </summary>
internal sealed class Push
{
    public const int BodyDegree = 9;
    public const int SqueezeDegree = 3;
    public const int SingleForceDegree = 2;

    private readonly JumpContext context;
    private readonly Phase[] guess;
    private readonly double[] squeezeGuess;
    private readonly PhaseModel both;
    private readonly PhaseModel? single;
    private readonly Leg lastLeg;

    /// <param name="context">Robot and ground.</param>
    /// <param name="site">Where the feet stand.</param>
    /// <param name="guess">One or two phases from rest, of this class's degrees.</param>
    /// <param name="typicalForce">The force [N] by which efforts are divided.</param>
    /// <param name="endIsGiven">Whether the moving state is a measured one.</param>
    public Push(JumpContext context, Site site, Phase[] guess, double typicalForce, bool endIsGiven = false)
    {
        (this.context, this.guess, squeezeGuess) = (context, guess, SqueezeOf(guess[0]));
        both = Model(guess[0]);
        single = guess.Length > 1 ? Model(guess[1]) : null;
        lastLeg = guess[^1].Back is Planted ? Leg.Back : Leg.Front;

        PhaseModel Model(Phase phase) => new(context, Role(phase, Leg.Back), Role(phase, Leg.Front), phase.Duration)
        {
            TypicalForce = typicalForce,
            LevelPitch = site.Pitch,
            EndIsGiven = endIsGiven,
        };

        LegRole Role(Phase phase, Leg leg) => new(phase[leg] is Planted ? site[leg].Ground : null, new(site[leg].Point, 0));
    }

    /// <summary>The total duration [s], when it is not free.</summary>
    public double? Duration { get; init; }

    /// <summary>The resting pose, when it is not free.</summary>
    public Pose? Rest { get; init; }

    /// <summary>The joint angles at the end, after <see cref="Build"/>.</summary>
    public LegAngles[] LastAngles { get; } = new LegAngles[2];

    public PhaseModel[] Phases => single is null ? [both] : [both, single];

    /// <summary>Whether a phase can serve as the guess of the double stance.</summary>
    public static bool FitsDouble(Phase phase) =>
        phase is { Back: Planted, Front: Planted }
        && phase.Body is { X.Degree: BodyDegree, Z.Degree: BodyDegree, Pitch.Degree: BodyDegree };

    /// <summary>Whether a phase can serve as the guess of the single stance.</summary>
    public static bool FitsSingle(Phase phase) =>
        (phase.Back as Planted ?? phase.Front) is Planted { ForceX.Degree: SingleForceDegree, ForceZ.Degree: SingleForceDegree }
        && Swing.Fits(phase.Back as Swinging ?? phase.Front, Swing.StanceDegree);

    /// <summary>For how long [s] a foot has been in the air at the end, by the guess.</summary>
    public double TimeAloft(Leg leg) => guess[^1][leg] is Swinging ? guess[^1].Duration : 0;

    /// <summary>Makes the curves that end in a state, with the feet at given x.</summary>
    public void Build(Evaluation evaluation, Triple pose, Triple twist, (Form Back, Form Front) feet, Form kept)
    {
        var tape = evaluation.Tape;
        Form singleTime = 0;
        if (single is not null)
        {
            singleTime =
                evaluation.PositiveUnknown(guess[1].Duration, 0.06 * context.Time, Math.Min(context.Time, 0.5 * Duration ?? 1e9));
            single.Set(tape, Quantity.Kept, kept);
            single.Set(tape, Quantity.Duration, singleTime);
            single.Set(tape, PhaseModel.HipOrFoot(lastLeg), lastLeg == Leg.Back ? feet.Back : feet.Front);
            BuildSingle(evaluation, single, pose, twist);
            (pose, twist) = (Triple.AtStartOf(single, Quantity.X), Triple.AtStartOf(single, Quantity.Vx));
        }

        both.Set(tape, Quantity.Kept, kept);
        both.Set(tape, Quantity.BackHipOrFoot, feet.Back);
        both.Set(tape, Quantity.FrontHipOrFoot, feet.Front);
        both.Set(tape, Quantity.Duration, Duration is { } total
            ? -singleTime + total
            : evaluation.PositiveUnknown(guess[0].Duration, 0.2 * context.Time, 8 * context.Time));
        BuildDouble(evaluation, pose, twist);
        evaluation.Cost((both[Quantity.X][0] - 0.5 * (feet.Back + feet.Front)) / context.Robot.BodyLength, Preferences.Balance);

        var last = single ?? both;
        double toForce = context.Robot.Mass / last.TypicalForce;
        evaluation.Cost(toForce * last[Quantity.Ax][^1], Preferences.Taper);
        evaluation.Cost(toForce * (last[Quantity.Az][^1] + Robot.Gravity), Preferences.Taper);
        foreach (var leg in Legs.Both)
        {
            LastAngles[(int)leg] = single is not null && guess[1][leg] is Swinging swing
                ? Swing.Add(evaluation, single, leg, swing, Swing.AtLiftOff(both, leg), null)
                : Swing.AtLiftOff(last, leg);
        }
    }

    /// <summary>The squeeze's control points: a cubic is fixed by its values and slopes at the ends.</summary>
    private static double[] SqueezeOf(Phase phase)
    {
        var (back, front) = ((Planted)phase.Back, (Planted)phase.Front);
        var along = 0.5 / (front.Foot - back.Foot).Length * (front.Foot - back.Foot);
        var squeeze = along.X * (front.ForceX - back.ForceX) + along.Z * (front.ForceZ - back.ForceZ);
        var slope = squeeze.Derivative(SqueezeDegree);
        return [squeeze.At(0), squeeze.At(0) + slope.At(0), squeeze.At(1) - slope.At(1), squeeze.At(1)];
    }

    /// <summary>Three equal control points give balanced rest; the last two give the end state.</summary>
    private void BuildDouble(Evaluation evaluation, Triple pose, Triple twist)
    {
        var (body, robot) = (guess[0].Body, context.Robot);
        for (int axis = 0; axis < 3; axis++)
        {
            var guessed = (axis == 0 ? body.X : axis == 1 ? body.Z : body.Pitch).Coefficients;
            double scale = axis == 2 ? 2 : context.Length;
            var path = new Curve(evaluation.Tape, BodyDegree);
            path[0] = path[1] = path[2] = Rest is { } rest ? Triple.Of(rest)[axis] : evaluation.Unknown(guessed[0], scale);
            for (int i = 3; i < BodyDegree - 1; i++)
            {
                path[i] = evaluation.Unknown(guessed[i], 2 * scale);
            }

            path[^2] = pose[axis] - twist[axis] * both[Quantity.Duration][0] / BodyDegree;
            path[^1] = pose[axis];
            both.SetPath(axis, path);

            var acceleration = both[Quantity.Ax + axis];
            double toForce = (axis == 2 ? 2 * robot.PitchInertia / robot.BodyLength : robot.Mass) / both.TypicalForce;
            for (int i = 0; i < acceleration.Degree; i++)
            {
                evaluation.Cost(acceleration[i + 1] - acceleration[i], Preferences.Smooth * toForce * toForce);
            }
        }

        var squeeze = both[Quantity.Squeeze] = new(evaluation.Tape, SqueezeDegree);
        for (int i = 0; i <= SqueezeDegree; i++)
        {
            squeeze[i] = evaluation.Unknown(squeezeGuess[i], 3 * both.TypicalForce);
            evaluation.Cost(squeeze[i] / both.TypicalForce, Preferences.Squeeze);
        }
    }

    /// <summary>One foot's force decides all: m a = f + m g, and I pitch'' = (foot - com) ^ f, integrated exactly.</summary>
    private void BuildSingle(Evaluation evaluation, PhaseModel phase, Triple pose, Triple twist)
    {
        var (tape, robot, planted) = (evaluation.Tape, context.Robot, (Planted)guess[1][lastLeg]);
        var duration = phase[Quantity.Duration][0];
        Curve forceX = Force(planted.ForceX, 0, 0), forceZ = Force(planted.ForceZ, 1, Robot.Gravity);
        var (ground, footX) = (phase.Role(lastLeg).Ground!.Value, phase[PhaseModel.HipOrFoot(lastLeg)][0]);
        var turning = new Curve(tape, 2 * SingleForceDegree + 2);
        turning.Points.Clear();
        turning.AddProduct(1 / robot.PitchInertia, phase[Quantity.X], -footX, forceZ);
        turning.AddProduct(
            -1 / robot.PitchInertia, phase[Quantity.Z], footX.Apply(-ground.PointAt(footX.Value).Z, -ground.Slope), forceX);
        Integrate(2, turning);

        Curve Force(Bezier guessed, int axis, double gravity)
        {
            Curve force = new(tape, SingleForceDegree), acceleration = new(tape, SingleForceDegree);
            for (int i = 0; i <= SingleForceDegree; i++)
            {
                force[i] = evaluation.Unknown(guessed.Coefficients[i], 3 * phase.TypicalForce);
                acceleration[i] = force[i] / robot.Mass - gravity;
            }

            Integrate(axis, acceleration);
            return force;
        }

        void Integrate(int axis, Curve acceleration)
        {
            phase[Quantity.Ax + axis] = acceleration;
            phase[Quantity.Vx + axis] = acceleration.IntegralTo(twist[axis], duration);
            phase[Quantity.X + axis] = phase[Quantity.Vx + axis].IntegralTo(pose[axis], duration);
        }
    }
}
