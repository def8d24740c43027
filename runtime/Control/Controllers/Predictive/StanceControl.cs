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
    private const int MostRows = 11 * Limb.MostLimbs + GapBarrier.Most;

    /// <summary>Each limb has an unknown for each axis in space: x, y and z.</summary>
    private const int Axes = 3;

    /// <summary>The share of the friction coefficient to count on sideways.</summary>
    private const double SidewaysGrip = 0.5;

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
            : servo.Planted(limb, state.AnglesOf(limb), plannedAbduction: 0, rates[limb.Index], torques, gait.Fresh(limb));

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
            double scarcity = ForceCost.Scarcity(robot, planned[limb.Leg].Force.Z);
            hessian[i * Unknowns + i] += scarcity / limb.Share;
            double inPlane = columns[i].Dot(wanted);
            double outOfPlane = lateralColumns[i].Dot(Lateral.Wanted);
            double onPlan = scarcity * planned[limb.Leg].Force.InSpace()[AxisOf(i)] / robot.Mass;
            gradient[i] = -inPlane - outOfPlane - onPlan;
        }

        (hessian[^1], gradient[^1]) = (GapBarrier.Weight, 0);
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
            if (presses && GapBarrier.Guards(robot, near, gait.Contact) && barriers++ < GapBarrier.Most)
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
        Xyz normal = sensed.Normal, tangent = LegPoints.Swept(normal.Sagittal).InSpace();
        double friction = ForceLimits.Friction(robot, gains, sensed, planned.InSpace());
        double rising = state.Momentum.Linear.Dot(normal.Sagittal);
        double least = ForceLimits.LeastPush(robot, planned.Dot(normal.Sagittal), rising, fresh);
        LimitForce(sensed.Limb, -normal, -least * sensed.Limb.Share);
        foreach (double sign in (ReadOnlySpan<double>)[-1, 1])
        {
            LimitForce(sensed.Limb, sign * tangent - friction * normal, 0);
            if (!sensed.Limb.IsPlanar)
            {
                LimitForce(sensed.Limb, new Xyz(0, sign, 0) - SidewaysGrip * friction * normal, 0);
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
        rates[limb.Index] = placed.RatesUnder(state.Torso.Velocity);

        // Friction is met the way that the joints should turn: the way that they do turn is noisy, and would feed itself.
        intended[limb.Index] = placed.RatesUnder(target.Velocity);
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
                (unloaded[MotorOf(limb, joint)], var spare) = ForceLimits.Torque(model, rates[limb.Index][joint], own[joint]);
                program.Limit(TorqueRow(limb, joint), spare);
            }
        }
    }
}
