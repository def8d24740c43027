namespace Jerboa.Control;

/// <summary>
/// Chooses the forces of the planted feet that least raise the <see cref="CostToGo"/>, inside each foot's friction cone and each
/// motor's torque limit, and adds the torque that moves the leg's own links and rotors.
/// </summary>
internal sealed class StanceControl(Robot robot, Terrain terrain, Gains gains, Forecast state)
{
    private readonly ForceProgram program = new();
    private readonly double arm = ForceCost.Arm(robot);
    private PerLeg<Vector2d> forces = new(default, default);
    private PerLeg<HipKnee> unloaded = new(default, default);
    private PerLeg<HipKnee> rates = new(default, default);

    /// <summary>What the chosen forces give the robot, with +g upward [m/s^2, rad/s^2].</summary>
    public Planar Acceleration { get; private set; } = Planar.Support;

    public void ChooseForces(Gait gait, in Target target)
    {
        if (gait.Airborne)
        {
            Acceleration = default;
            return;
        }

        const int Size = ForceCost.Size;
        Span<Planar> columns = stackalloc Planar[Size];
        double leverage = arm * state.Model.Mass / state.Model.PitchInertia;
        foreach (var leg in Legs.Both)
        {
            if (gait.Contact[leg])
            {
                ForceCost.SetColumns(columns, leg, state.Body[leg].Foot - state.Body.CentreOfMass(state.Model), leverage);
                Limit(leg, target.Sample[leg], gait.Fresh(leg));
            }
        }

        Span<double> hessian = stackalloc double[Size * Size], gradient = stackalloc double[Size];
        ForceCost.SetHessian(hessian, columns, robot, target.Sample);
        var wanted = Wanted(gait, target, leverage);
        for (int i = 0; i < Size; i++)
        {
            var planned = target.Sample[(Leg)(i / 2)];
            gradient[i] = -columns[i].Dot(wanted)
                - ForceCost.Scarcity(robot, planned) * (i % 2 == 0 ? planned.Force.X : planned.Force.Z) / robot.Mass;
        }

        forces = program.Solve(hessian, gradient);
        var (back, front) = forces;
        Acceleration = (back.X * columns[0] + back.Z * columns[1] + front.X * columns[2] + front.Z * columns[3]).Scaled(1 / arm);
    }

    /// <summary>
    /// The drives damp any movement that would slide the foot, and strongly just after it lands. At a rest they also hold the
    /// pose, so the robot stands even if commands pause.
    /// </summary>
    public (JointCommand Hip, JointCommand Knee) Command(Leg leg, Gait gait, in Target target)
    {
        var torque = unloaded[leg].Plus(state.Body[leg].Torque(state.Model.Mass * forces[leg]));
        var (angles, limit) = (state.Angles[leg], robot.TorqueLimit);
        double damping = (1 + 6 * gait.Fresh(leg)) * gains.SwingFrequency * gains.RotorInertia;
        double stiffness = target.Holding ? robot.Weight * robot.LegLength.Max : 0;
        var speed = target.Holding ? default : rates[leg];
        return (new(angles.Hip, speed.Hip, stiffness, damping, Math.Clamp(torque.Hip, -limit.Hip, limit.Hip)),
            new(angles.Knee, speed.Knee, stiffness, damping, Math.Clamp(torque.Knee, -limit.Knee, limit.Knee)));
    }

    /// <summary>The scaled acceleration that would be best if the feet could give any.</summary>
    private Planar Wanted(Gait gait, in Target target, double leverage)
    {
        Planar pose = state.Pose - target.Pose, momentum = state.Momentum - target.Sample.Twist;
        if (target.Holding)
        {
            return (target.Acceleration - gains.StanceFrequency * (gains.StanceFrequency * pose + 2 * momentum)).Scaled(arm);
        }

        // The planned forces have another moment about a displaced centre of mass, as the cost-to-go expects.
        // Two feet make up for the legs' part in that displacement at once, but one foot cannot.
        var displaced = pose.Linear
            + (target.Sample is { Back.Contact: true, Front.Contact: true } ? default : state.Body.CentreOfMass(state.Model));
        return target.Acceleration.Scaled(arm) - new Planar(0, 0, leverage * displaced.Wedge(target.Acceleration.Linear))
            - gait.Route.CostToGo!.Gradient(gait.Phase, gait.Time, pose, momentum, state.PlannedLegMass);
    }

    /// <summary>Adds a leg's friction cone and torque limits, on its force over the robot's mass.</summary>
    private void Limit(Leg leg, in LegSample planned, double fresh)
    {
        var points = state.Body[leg];
        var ground = terrain.FootholdNear(state.Pose.Linear + points.Foot, robot.LegLength.Max) ?? new(default, new(1, 0));

        // A plan that spends its reserve of friction gets what it asks for. A preload keeps the foot from skating or bouncing.
        double asked =
            Math.Abs(planned.Force.Dot(ground.Tangent)) / Math.Max(planned.Force.Dot(ground.Normal), 0.1 * robot.Weight);
        double friction = Math.Clamp(asked, gains.FrictionShare * robot.Friction, robot.Friction);
        double preload = Math.Clamp(0.5 * planned.Force.Dot(ground.Normal) / robot.Mass, 0, 0.02 * Robot.Gravity)
            + 0.4 * fresh * Math.Max(0, -state.Momentum.Linear.Dot(ground.Normal)) / robot.TimeScale();
        program.Limit(leg, ground.Tangent - friction * ground.Normal, -friction * preload);
        program.Limit(leg, -ground.Tangent - friction * ground.Normal, -friction * preload);

        var movement = state.Body.Planted(leg, state.Twist, Acceleration);
        HipKnee own = state.Body.Torque(state.Model, leg, movement), limit = robot.TorqueLimit;
        own = new(
            Math.Clamp(own.Hip, -0.8 * limit.Hip, 0.8 * limit.Hip), Math.Clamp(own.Knee, -0.8 * limit.Knee, 0.8 * limit.Knee));
        (unloaded[leg], rates[leg]) = (own, movement.Rates);
        foreach (double sign in (ReadOnlySpan<double>)[-1, 1])
        {
            program.Limit(leg, -sign * state.Model.Mass * LegPoints.Swept(points.Foot - points.Hip), limit.Hip - sign * own.Hip);
            program.Limit(
                leg, -sign * state.Model.Mass * LegPoints.Swept(points.Foot - points.Knee), limit.Knee - sign * own.Knee);
        }
    }
}
