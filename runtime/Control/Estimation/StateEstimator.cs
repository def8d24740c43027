namespace Jerboa.Control;

/// <summary>
/// The torso's pose and the robot's momentum, by a Kalman filter. The ground's forces, found from the motor torques, drive it.
/// The measured pose corrects it where there is one; otherwise planted feet do, which lie on the terrain and do not move.
/// </summary>
internal sealed class StateEstimator(Robot robot, Terrain terrain, Gains gains, bool jointsOnly)
{
    /// <summary>Time constant of the filter on sensed foot forces [s].</summary>
    private const double ForceLag = 0.002;

    private readonly KalmanFilter filter = new(6);
    private readonly double gyration = Math.Sqrt(robot.PitchInertia / robot.Mass);
    private PerLeg<HipKnee> angles = new(default, default);
    private PerLeg<HipKnee> rates = new(default, default);
    private PerLeg<HipKnee> torques = new(default, default);
    private PerLeg<LegMovement> movements = new(default, default);
    private PerLeg<double> airTime = new(0, 0), groundTime = new(1, 1);
    private PerLeg<Vector2d> forces = new(default, default);

    /// <summary>The ground's wrench over mass and inertia in the last step [m/s^2, rad/s^2].</summary>
    private Planar acceleration = Planar.Support;

    public MassModel Model { get; set; } = new(robot.Mass, robot.PitchInertia, gains.LegMass, gains.RotorInertia);

    public RodBody Body { get; } = new(robot);

    /// <summary>Whether the last state had a measured pose that was used.</summary>
    public bool Measured { get; private set; }

    public Planar Pose
    {
        get => new(filter.State[0], filter.State[1], filter.State[2]);
        private set => (filter.State[0], filter.State[1], filter.State[2]) = value;
    }

    /// <summary>See <see cref="RodBody.Momentum"/>.</summary>
    public Planar Momentum
    {
        get => new(filter.State[3], filter.State[4], filter.State[5]);
        private set => (filter.State[3], filter.State[4], filter.State[5]) = value;
    }

    public Planar Twist { get; private set; }

    public PerLeg<HipKnee> Angles => angles;

    public PerLeg<HipKnee> Rates => rates;

    public PerLeg<HipKnee> Torques => torques;

    /// <summary>The posture in the middle of the last step, over which the torques acted.</summary>
    public RodBody Midway { get; } = new(robot);

    /// <summary>
    /// The movement over the last step. Joint accelerations are differences, so filter what is computed from them.
    /// </summary>
    public PerLeg<LegMovement> Movements => movements;

    /// <summary>The force on each foot [N] that explains its joints' torques and movement, lightly filtered.</summary>
    public PerLeg<Vector2d> Forces => forces;

    public Vector2d Foot(Leg leg) => Pose.Linear + Body[leg].Foot;

    public Surface SurfaceUnder(Leg leg) => terrain.Nearest(Foot(leg), robot.LegLength.Max);

    /// <summary>
    /// Begins at rest. With no measured pose, the feet are taken to be centred on, and in line with, the planned ones.
    /// </summary>
    public void Start(in RobotState state, Vector2d backFoot, Vector2d frontFoot)
    {
        Read(state);
        Body.Place(0, angles);
        Vector2d sensed = Body[Leg.Front].Foot - Body[Leg.Back].Foot, planned = frontFoot - backFoot;
        double pitch = Math.Atan2(sensed.Wedge(planned), sensed.Dot(planned));
        var middle = 0.5 * (Body[Leg.Back].Foot + Body[Leg.Front].Foot).Rotated(pitch);
        Pose = Measured ? state.Pose : new Planar(0.5 * (backFoot + frontFoot) - middle, pitch);
        Body.Place(Pose.Pitch, angles);
        Blur(0, 1e-6);
        Blur(3, 1e-4);
    }

    /// <summary>
    /// Moves on by a step [s] to a new state. A foot that was told to lift pushes on until the latency [s] has passed.
    /// </summary>
    public void Update(double step, in RobotState state, PerLeg<bool> contact, double latency)
    {
        var (oldAngles, oldRates, oldTwist) = (angles, rates, Twist);
        Read(state);
        Body.Place(Pose.Pitch + step * Twist.Pitch, angles);
        Midway.Place(
            Pose.Pitch + step / 2 * Twist.Pitch, new(oldAngles.Back.Mean(angles.Back), oldAngles.Front.Mean(angles.Front)));
        var expected = Body.Twist(Model, Momentum + step * (acceleration - Planar.Support), rates);
        var torso = 1 / step * (expected - oldTwist) + Planar.Support;
        acceleration = default;
        foreach (var leg in Legs.Both)
        {
            movements[leg] =
                new(Twist.Pitch, torso, oldRates[leg].Mean(rates[leg]), rates[leg].Minus(oldRates[leg]).Times(1 / step));
            var force = Midway[leg].Force(torques[leg].Minus(Midway.Torque(Model, leg, movements[leg])));
            forces[leg] += step / (step + ForceLag) * (force - forces[leg]);
            (airTime[leg], groundTime[leg]) = contact[leg] ? (0, groundTime[leg] + step) : (airTime[leg] + step, 0d);
            acceleration += airTime[leg] < latency + ForceLag / 2 ? Effect(leg, force) : default;
        }

        Momentum += step * (acceleration - Planar.Support);
        Twist = Body.Twist(Model, Momentum, rates);
        Pose += step / 2 * (oldTwist + Twist);
        Spread(step, contact.Back || contact.Front);
        if (Measured)
        {
            MeasureBody(state);
        }
        else
        {
            MeasureFeet();
        }

        Body.Place(Pose.Pitch, angles);
        Twist = Body.Twist(Model, Momentum, rates);
    }

    /// <summary>The twist that the joint rates alone give, if both feet are planted.</summary>
    public Planar TwistOverFeet()
    {
        Vector2d back = -Body[Leg.Back].FootVelocity(rates.Back), front = -Body[Leg.Front].FootVelocity(rates.Front);
        Vector2d span = Body[Leg.Front].Foot - Body[Leg.Back].Foot, middle = Body[Leg.Back].Foot + 0.5 * span;
        double pitchRate = span.Wedge(front - back) / Math.Max(span.Dot(span), 1e-9);
        return new(0.5 * (back + front) - pitchRate * LegPoints.Swept(middle), pitchRate);
    }

    /// <summary>Takes in a touch-down. Its impulse came before it was noticed, and is what the force filter now holds.</summary>
    public void Impact(Leg leg)
    {
        Momentum += ForceLag * Effect(leg, forces[leg]);
        Twist = Body.Twist(Model, Momentum, rates);
        Blur(0, 1e-5);
        Blur(3, 1e-4 * Momentum.Linear.Dot(Momentum.Linear));
    }

    private Planar Effect(Leg leg, Vector2d force) =>
        new(force / Model.Mass, (Midway[leg].Foot - Midway.CentreOfMass(Model)).Wedge(force) / Model.PitchInertia);

    private void Read(in RobotState state)
    {
        Measured = state.BodyValid && !jointsOnly;
        foreach (var leg in Legs.Both)
        {
            JointState hip = state.Joints[2 * (int)leg], knee = state.Joints[2 * (int)leg + 1];
            angles[leg] = new(hip.Position, knee.Position);
            rates[leg] = new(hip.Velocity, knee.Velocity);
            torques[leg] = new(hip.Torque, knee.Torque);
        }
    }

    /// <summary>Adds a variance to three states in a row; the angular one gets it over the radius of gyration squared.</summary>
    private void Blur(int first, double variance)
    {
        filter.Blur(first, variance);
        filter.Blur(first + 1, variance);
        filter.Blur(first + 2, variance / (gyration * gyration));
    }

    /// <summary>Doubt grows with the ground's force, which is known only as well as the mass and the motors.</summary>
    private void Spread(double step, bool standing)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            filter.Couple(axis, axis + 3, step);
        }

        double load = standing ? (forces.Back + forces.Front).Length / robot.Mass + Robot.Gravity : 0.2 * Robot.Gravity;
        Blur(0, 1e-6 * step);
        Blur(3, (Measured ? 1e-4 : 1e-5) * load * load * step);
    }

    private void MeasureBody(in RobotState state)
    {
        const double Position = 1e-3, Velocity = 0.02;
        Planar pose = state.Pose, momentum = Body.Momentum(Model, state.Twist, rates);

        // A sensor may wrap the pitch.
        pose = pose with { Pitch = Pose.Pitch + Math.IEEERemainder(pose.Pitch - Pose.Pitch, Math.Tau) };
        Span<double> row = stackalloc double[6];
        for (int i = 0; i < 6; i++)
        {
            double noise = (i < 3 ? Position : Velocity) / (i % 3 == 2 ? 2 * gyration : 1);
            row.Clear();
            row[i] = 1;
            filter.Measure(row, i < 3 ? pose[i] : momentum[i - 3], noise * noise);
        }
    }

    private void MeasureFeet()
    {
        var (pose, momentum) = (Pose, Momentum);
        foreach (var leg in Legs.Both)
        {
            var arm = Body[leg].Foot;
            if (groundTime[leg] < 2 * ForceLag
                || terrain.FootholdNear(pose.Linear + arm, robot.LegLength.Max / 2) is not { } ground)
            {
                continue;
            }

            // A foot that has just landed, or is lightly loaded, may be sliding or lifting.
            double grip = Math.Clamp(forces[leg].Dot(ground.Normal) / (0.25 * robot.Weight), 0.02, 1)
                * Math.Min(1, groundTime[leg] / (10 * ForceLag));
            var row = new Planar(ground.Normal, arm.Wedge(ground.Normal));
            double height = (pose.Linear + arm - ground.From).Dot(ground.Normal);
            filter.Measure([row.X, row.Z, row.Pitch, 0, 0, 0], row.Dot(pose) - height, 4e-6 / (grip * grip));

            // The faster the torso passes over a foot, the more the foot rolls and creeps.
            var passing = Twist.At(arm);
            var velocity = passing + Body[leg].FootVelocity(rates[leg]);
            double variance = (1e-3 + 0.05 * passing.Dot(passing)) / (grip * grip);
            foreach (var direction in (ReadOnlySpan<Vector2d>)[ground.Normal, ground.Tangent])
            {
                row = new(direction, arm.Wedge(direction));
                double still = row.Dot(momentum) - velocity.Dot(direction);
                filter.Measure([0, 0, 0, row.X, row.Z, row.Pitch], still, variance, outlier: 2);
            }
        }
    }
}
