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
    private PerLeg<HipKnee> jointAccelerations = new(default, default);
    private PerLeg<Vector2d> forces = new(default, default);

    public MassModel Model { get; set; } = new(robot.Mass, robot.PitchInertia, gains.LegMass, gains.RotorInertia);

    public Multibody Body { get; } = new(robot);

    /// <summary>Whether the last state had a measured pose that was used.</summary>
    public bool Measured { get; private set; }

    public Planar Pose
    {
        get => new(filter.State[0], filter.State[1], filter.State[2]);
        private set => (filter.State[0], filter.State[1], filter.State[2]) = value;
    }

    /// <summary>See <see cref="Multibody.Momentum"/>.</summary>
    public Planar Momentum
    {
        get => new(filter.State[3], filter.State[4], filter.State[5]);
        private set => (filter.State[3], filter.State[4], filter.State[5]) = value;
    }

    public Planar Twist { get; private set; }

    /// <summary>The ground's wrench over mass and inertia [m/s^2, rad/s^2].</summary>
    public Planar Acceleration { get; private set; } = Planar.Support;

    public PerLeg<HipKnee> Angles => angles;

    public PerLeg<HipKnee> Rates => rates;

    public PerLeg<HipKnee> Torques => torques;

    /// <summary>By differences, so noisy: filter what is computed from them [rad/s^2].</summary>
    public PerLeg<HipKnee> JointAccelerations => jointAccelerations;

    /// <summary>The force on each foot [N] that explains its joints' torques and movement, lightly filtered.</summary>
    public PerLeg<Vector2d> Forces => forces;

    public Vector2d Foot(Leg leg) => Pose.Linear + Body[leg].Foot;

    public Surface SurfaceUnder(Leg leg) => terrain.Nearest(Foot(leg), robot.LegLength.Max);

    /// <summary>Begins at rest. With no measured pose, the feet are taken to be centred on, and in line with, the planned ones.</summary>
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

    /// <summary>Moves on by a step [s] to a new state, given which feet are on the ground.</summary>
    public void Update(double step, in RobotState state, PerLeg<bool> contact)
    {
        var (oldRates, oldTwist) = (rates, Twist);
        Read(state);
        Body.Place(Pose.Pitch + step * Twist.Pitch, angles);
        var wrench = default(Planar);
        foreach (var leg in Legs.Both)
        {
            jointAccelerations[leg] = rates[leg].Minus(oldRates[leg]).Times(1 / step);
            var unloaded = Body.Torque(Model, leg, new(Twist.Pitch, Acceleration, rates[leg], jointAccelerations[leg]));
            var force = Body[leg].Force(torques[leg].Minus(unloaded));
            forces[leg] += step / (step + ForceLag) * (force - forces[leg]);
            wrench += contact[leg] ? new Planar(force, (Body[leg].Foot - Body.CentreOfMass(Model)).Wedge(force)) : default;
        }

        var acceleration = new Planar(wrench.Linear / Model.Mass, wrench.Pitch / Model.PitchInertia);
        Acceleration += step / (step + ForceLag) * (acceleration - Acceleration);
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
            MeasureFeet(contact);
        }

        Body.Place(Pose.Pitch, angles);
        Twist = Body.Twist(Model, Momentum, rates);
    }

    /// <summary>Allows for the impulse of a touch-down, which came before it was noticed.</summary>
    public void Impact() => Blur(3, 0.01 * Momentum.Linear.Dot(Momentum.Linear));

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

        double load = standing ? Acceleration.Linear.Length + Robot.Gravity : 0.2 * Robot.Gravity;
        Blur(0, 1e-6 * step);
        Blur(3, 1e-4 * load * load * step);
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

    private void MeasureFeet(PerLeg<bool> contact)
    {
        var (pose, momentum) = (Pose, Momentum);
        foreach (var leg in Legs.Both)
        {
            var arm = Body[leg].Foot;
            if (!contact[leg] || terrain.FootholdNear(pose.Linear + arm, robot.LegLength.Max / 2) is not { } ground)
            {
                continue;
            }

            // A lightly loaded foot may be sliding or lifting.
            double grip = Math.Clamp(forces[leg].Dot(ground.Normal) / (0.25 * robot.Weight), 0.02, 1);
            var row = new Planar(ground.Normal, arm.Wedge(ground.Normal));
            double height = (pose.Linear + arm - ground.From).Dot(ground.Normal);
            filter.Measure([row.X, row.Z, row.Pitch, 0, 0, 0], row.Dot(pose) - height, 4e-6 / (grip * grip));

            var velocity = Twist.At(arm) + Body[leg].FootVelocity(rates[leg]);
            foreach (var direction in (ReadOnlySpan<Vector2d>)[ground.Normal, ground.Tangent])
            {
                row = new(direction, arm.Wedge(direction));
                double still = row.Dot(momentum) - velocity.Dot(direction);
                filter.Measure([0, 0, 0, row.X, row.Z, row.Pitch], still, 1e-3 / (grip * grip), outlier: 2);
            }
        }
    }
}
