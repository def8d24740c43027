using Jerboa.Solvers;

namespace Jerboa.Control;

/// <summary>
/// Chooses the forces of the planted feet that least raise the <see cref="CostToGo"/> and best serve the
/// <see cref="LateralControl"/>, inside each foot's friction cone and each motor's curve, and clear of stops and terrain. The
/// unknowns are the forces over the robot's mass, three to a foot. A motor's torque is -J^T f, plus what moves the leg's own
/// links and rotors, plus its losses.
/// </summary>
internal sealed class StanceControl(Robot robot, Gains gains, Forecast state, LegServo servo)
{
    private const int MostForces = Axes * Limb.MostLimbs, MostUnknowns = MostForces + 1;

    /// <summary>Each foot has a least push, four sides of a friction pyramid, and each of its three motors two limits.</summary>
    private const int MostRows = 11 * Limb.MostLimbs + MostBarriers;

    /// <summary>More than can press at once: the shapes of one link come near a hazard together.</summary>
    private const int MostBarriers = 12;

    /// <summary>
    /// Breaking a barrier weighs so many times as much as missing the wanted push by the same acceleration. With much more, the
    /// robot gives up its balance to save a millimetre.
    /// </summary>
    private const double BarrierWeight = 2;

    /// <summary>Each limb has an unknown for each axis in space: x, y and z.</summary>
    private const int Axes = 3;

    /// <summary>The share of the friction coefficient to count on sideways.</summary>
    private const double SidewaysGrip = 0.5;

    /// <summary>A foot may use this many times the friction that the plan asks of it, up to the whole coefficient.</summary>
    private const double GripMargin = 1.08;

    /// <summary>The friction that a plan asks is reckoned on at least this share of the weight, so that it is finite.</summary>
    private const double LeastNormal = 0.1;

    /// <summary>The least push of a planted leg, as a share of the weight. It keeps the foot from skating.</summary>
    private const double Preload = 0.02;

    /// <summary>That push is at most this share of the planned one, so that it lets a foot unload.</summary>
    private const double PreloadOfPlanned = 0.5;

    /// <summary>
    /// The share of the sinking speed, in each unit of the time scale, that a foot that has just landed must brake.
    /// </summary>
    private const double FirstBraking = 0.4;

    /// <summary>
    /// The most of a motor's range that moving the unloaded leg may take, so that some force is always allowed.
    /// </summary>
    private const double MostUnloaded = 0.8;

    private readonly QuadraticProgram program = new(MostUnknowns, MostRows);
    private readonly double arm = ForceCost.Arm(robot), leverage = ForceCost.Leverage(robot);
    private readonly double[] forces = new double[MostUnknowns];

    /// <summary>Each motor's torque [N m] with no force on any foot, and what each unknown adds to it.</summary>
    private readonly double[] unloaded = new double[MostForces], torqueRows = new double[MostForces * MostUnknowns];

    /// <summary>
    /// For each unknown: the wrench about the torso's origin [N, N m], and its column of <see cref="ForceCost"/>.
    /// </summary>
    private readonly Planar[] wrenches = new Planar[MostForces], columns = new Planar[MostForces];
    private readonly Lateral[] lateralColumns = new Lateral[MostForces];

    /// <summary>How each planted limb's joints turn if its foot stays put, and how they should [rad/s].</summary>
    private readonly LimbJoints[] rates = new LimbJoints[Limb.MostLimbs], intended = new LimbJoints[Limb.MostLimbs];

    public LateralControl Lateral { get; } = new(robot, gains, state);

    /// <summary>The rate of the momentum that the chosen forces give, with +g upward [m/s^2, rad/s^2].</summary>
    public Planar Push { get; private set; } = Planar.Support;

    /// <summary>Their wrench about the torso's origin [N, N m].</summary>
    public Planar Wrench { get; private set; }

    private int Forces => Axes * state.Limbs.Length;

    /// <summary>The forces, and last the amount [m/s^2] by which the barriers are broken.</summary>
    private int Unknowns => Forces + 1;

    public void ChooseForces(double step, GaitState gait, in Target target, Reaction reaction)
    {
        Lateral.Update(step, gait, target.Sway);
        var lastWrench = Wrench;
        Push = default;
        Wrench = default;
        if (gait.Airborne)
        {
            return;
        }

        SetColumns(gait);
        program.Begin(Unknowns);
        foreach (var sensed in state.Limbs)
        {
            if (gait.Down[sensed.Limb.Index])
            {
                LimitFriction(sensed, target.Sample[sensed.Limb.Leg].Force, gait.Fresh(sensed.Limb));
                LimitTorques(sensed, target, reaction);
            }
        }

        KeepClear(gait, target, reaction, lastWrench);
        Span<double> hessian = stackalloc double[Unknowns * Unknowns], gradient = forces.AsSpan(0, Unknowns);
        SetCost(hessian, gradient, Wanted(gait, target), target.Sample);
        program.Solve(hessian, gradient);
        for (int i = 0; i < Forces; i++)
        {
            Push += forces[i] * columns[i].Scaled(1 / arm);
            Wrench += forces[i] * wrenches[i];
        }
    }

    /// <summary>
    /// The drives damp any movement that would slide the foot, and strongly just after it lands. At a rest they also hold the
    /// pose, so the robot stands even if commands pause.
    /// </summary>
    public LimbCommand Command(Limb limb, GaitState gait, in Target target)
    {
        var torques = new LimbJoints(Torque(LimbJoint.Abduction), Torque(LimbJoint.Hip), Torque(LimbJoint.Knee));
        return target.Holding
            ? servo.Standing(limb, state.AnglesOf(limb), intended[limb.Index], torques, gait.Fresh(limb))
            : servo.Planted(limb, state.AnglesOf(limb), rates[limb.Index], torques, gait.Fresh(limb));

        double Torque(int joint) => unloaded[MotorOf(limb, joint)] + Dense.Dot(TorqueRow(limb, joint), forces);
    }

    private static int MotorOf(Limb limb, int joint) => Quadruped.MotorOf(limb.Index, joint);

    /// <summary>The index of the limb whose force an unknown is a part of.</summary>
    private static int LimbOf(int unknown) => unknown / Axes;

    private static int AxisOf(int unknown) => unknown % Axes;

    private Span<double> TorqueRow(Limb limb, int joint) => torqueRows.AsSpan(MotorOf(limb, joint) * MostUnknowns, Unknowns);

    private PlacedLimb Touching(SensedLimb sensed) => state[sensed.Limb].Touching(sensed.Normal, robot.Model.FootRadius);

    private void SetColumns(GaitState gait)
    {
        var centre = state.Body.CentreOfMass.InSpace();
        for (int i = 0; i < Forces; i++)
        {
            var sensed = state.Limbs[LimbOf(i)];
            Xyz foot = Touching(sensed).Foot, force = gait.Down[LimbOf(i)] ? Xyz.Axis(AxisOf(i)) : default;
            wrenches[i] = state.Mass * new Planar(force.Sagittal, foot.Cross(force).Y);
            columns[i] = ForceCost.Column((foot - centre).Sagittal, force.Sagittal, leverage);
            lateralColumns[i] = Lateral.Effect(sensed.Limb, foot - centre, force);
        }
    }

    /// <summary>|G u - wanted|^2, in and out of the plane, plus the scarcity of each foot times |u - planned|^2.</summary>
    private void SetCost(Span<double> hessian, Span<double> gradient, Planar wanted, in Sample planned)
    {
        for (int i = 0; i < Forces; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                hessian[i * Unknowns + j] = columns[i].Dot(columns[j]) + lateralColumns[i].Dot(lateralColumns[j]);
            }

            var limb = state.Limbs[LimbOf(i)].Limb;
            double scarcity = ForceCost.Scarcity(robot, planned[limb.Leg]);
            hessian[i * Unknowns + i] += scarcity / limb.Share;
            double inPlane = columns[i].Dot(wanted);
            double outOfPlane = lateralColumns[i].Dot(Lateral.Wanted);
            double onPlan = scarcity * planned[limb.Leg].Force.InSpace()[AxisOf(i)] / robot.Mass;
            gradient[i] = -inPlane - outOfPlane - onPlan;
        }

        (hessian[^1], gradient[^1]) = (BarrierWeight, 0);
    }

    /// <summary>The scaled push that would be best if the feet could give any.</summary>
    private Planar Wanted(GaitState gait, in Target target)
    {
        var reference = target.Reference;
        var momentum = state.Momentum - reference.Momentum;
        if (target.Holding)
        {
            double frequency = gains.StanceFrequency;
            return (reference.Push - frequency * (frequency * (state.Torso.Pose - target.Pose) + 2 * momentum)).Scaled(arm);
        }

        // The planned forces have another moment about a displaced centre of mass, as the cost-to-go expects.
        var planned = reference.Centre + new Planar(target.Shift, 0);
        var displaced = state.Torso.Pose.Linear + state.Body.CentreOfMass - planned.Linear;
        var moment = new Planar(0, 0, leverage * displaced.Wedge(reference.Push.Linear));
        var costToGo = gait.Track.CostToGo!;
        var feedback = costToGo.Gradient(gait.Phase, gait.Time, state.Centre - planned, momentum, target.Shift.X, state.Unknowns);
        return reference.Push.Scaled(arm) - moment - feedback;
    }

    /// <summary>Adds a <see cref="GapBarrier"/> for each gap that is closing. They give way to the other limits.</summary>
    private void KeepClear(GaitState gait, in Target target, Reaction reaction, Planar lastWrench)
    {
        Span<double> row = stackalloc double[Unknowns];
        row[^1] = -1;
        int barriers = 0;
        foreach (var near in state.Near)
        {
            double lack = GapBarrier.LeastAcceleration(robot, near, state, target) - near.Slope.Dot(reaction.Coasting);
            var perWrench = reaction.PerWrench(near.Slope);

            // One that the last wrench kept with a g to spare will not bind now.
            bool presses = perWrench.Dot(lastWrench) < lack + Robot.Gravity;
            if (presses && GapBarrier.Guards(robot, near, gait.Contact) && barriers++ < MostBarriers)
            {
                for (int i = 0; i < Forces; i++)
                {
                    row[i] = -perWrench.Dot(wrenches[i]);
                }

                program.Limit(row, -lack);
            }
        }
    }

    /// <summary>A least push, and a pyramid in the friction cone.</summary>
    private void LimitFriction(SensedLimb sensed, Vector2d planned, double fresh)
    {
        Vector2d normal = sensed.Normal, tangent = LegPoints.Swept(normal);
        double asked = Math.Abs(planned.Dot(tangent)) / Math.Max(planned.Dot(normal), LeastNormal * robot.Weight);
        double coefficient = sensed.Friction(robot);
        double friction = Math.Clamp(GripMargin * asked, gains.FrictionShare * coefficient, coefficient);
        double preload = Math.Clamp(PreloadOfPlanned * planned.Dot(normal) / robot.Mass, 0, Preload * Robot.Gravity);
        double braking = FirstBraking * fresh * Math.Max(0, -state.Momentum.Linear.Dot(normal)) / robot.TimeScale();
        LimitForce(sensed.Limb, (-normal).InSpace(), -(preload + braking) * sensed.Limb.Share);
        foreach (double sign in (ReadOnlySpan<double>)[-1, 1])
        {
            LimitForce(sensed.Limb, (sign * tangent - friction * normal).InSpace(), 0);
            if (!sensed.Limb.IsPlanar)
            {
                LimitForce(sensed.Limb, (-SidewaysGrip * friction * normal).InSpace(sign), 0);
            }
        }
    }

    /// <summary>Adds the limit direction . (a limb's force over mass) &lt;= bound [m/s^2].</summary>
    private void LimitForce(Limb limb, Xyz direction, double bound)
    {
        Span<double> row = stackalloc double[Unknowns];
        int first = Axes * limb.Index;
        (row[first], row[first + 1], row[first + 2]) = direction;
        program.Limit(row, bound);
    }

    private void LimitTorques(SensedLimb sensed, in Target target, Reaction reaction)
    {
        var limb = sensed.Limb;
        var placed = Touching(sensed);
        rates[limb.Index] = placed.Rates(-state.Torso.VelocityAt(placed.Foot));

        // Friction is met the way that the joints should turn: the way that they do turn is noisy, and would feed itself.
        intended[limb.Index] = target.RatesOf(placed);
        var up = state.Body[Link.Torso].Turn(new(0, 1));
        var own = servo.Torques(limb, reaction.Unloaded[limb.Leg], reaction.Acceleration(limb.Leg).Dot(up))
            + state.Losses(limb, intended[limb.Index]);
        for (int i = 0; i < Forces; i++)
        {
            var added = servo.Torques(limb, reaction.Load(wrenches[i])[limb.Leg], reaction.Shake(limb.Leg, wrenches[i]).Dot(up));
            for (int joint = 0; joint < LimbJoints.Count; joint++)
            {
                double held = LimbOf(i) == limb.Index ? state.Mass * placed.Column(joint)[AxisOf(i)] : 0;
                TorqueRow(limb, joint)[i] = added[joint] - held;
            }
        }

        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            if (limb[joint] is { } model)
            {
                var (least, most) = model.Motor.Torques(rates[limb.Index][joint]);
                double idle = Math.Clamp(own[joint], MostUnloaded * least, MostUnloaded * most);
                unloaded[MotorOf(limb, joint)] = idle;
                program.Limit(TorqueRow(limb, joint), new Interval(least - idle, most - idle));
            }
        }
    }
}
