namespace Jerboa.Control;

/// <summary>
/// For a robot with no IMU: a Kalman filter on the torso's pose and the robot's momentum. The ground's forces drive it. The
/// measured pose corrects it where there is one; otherwise planted feet do, which lie on the terrain and do not slide.
/// </summary>
internal sealed class MomentumFilter(Robot robot, LegSensors legs) : ITorsoFilter
{
    private const int PoseAt = 0, MomentumAt = 3;

    private readonly KalmanFilter filter = new(6);
    private readonly double gyration = robot.Gyration();
    private Multibody body;
    private Planar twist;

    /// <summary>The rate of the momentum in the last step, with +g upward.</summary>
    private Planar acceleration = Planar.Support;

    public TorsoState Torso { get; private set; }

    private Planar Pose
    {
        get => new(filter.State[0], filter.State[1], filter.State[2]);
        set => (filter.State[0], filter.State[1], filter.State[2]) = value;
    }

    /// <summary>See <see cref="Centroidal.UnitMomentum"/>.</summary>
    private Planar Momentum
    {
        get => new(filter.State[3], filter.State[4], filter.State[5]);
        set => (filter.State[3], filter.State[4], filter.State[5]) = value;
    }

    public void Start(in RobotState state, Planar pose, in Masses masses)
    {
        Pose = state.BodyValid ? state.Pose : pose;
        body = robot.Posture(Pose.Pitch, legs.Angles).With(masses);
        Blur(PoseAt, 1e-6);
        Blur(MomentumAt, 1e-4);
        Publish();
    }

    public Planar Predict(double step, in RobotState state, in Masses masses)
    {
        body = robot.Posture(Pose.Pitch + step * twist.Pitch, legs.Angles).With(masses);
        return body.TwistOf(Momentum + step * (acceleration - Planar.Support), legs.Rates);
    }

    public void Correct(double step, in RobotState state, double latency)
    {
        acceleration = default;
        bool standing = false;
        foreach (var limb in legs.Limbs)
        {
            acceleration += limb.AirTime < latency + LegSensors.ForceLag / 2 ? Effect(limb, limb.RawForce) : default;
            standing |= limb.GroundTime > 0;
        }

        var before = twist;
        Momentum += step * (acceleration - Planar.Support);
        twist = body.TwistOf(Momentum, legs.Rates);
        Pose += step / 2 * (before + twist);
        Spread(step, standing, state.BodyValid);
        if (state.BodyValid)
        {
            MeasureBody(state);
        }
        else
        {
            MeasureFeet();
        }

        body = robot.Posture(Pose.Pitch, legs.Angles).With(body.Masses);
        Publish();
    }

    /// <summary>The impulse came before it was noticed, and is what the force filter now holds.</summary>
    public void Impact(SensedLimb limb)
    {
        Momentum += LegSensors.ForceLag * Effect(limb, limb.Force);
        Publish();
        Blur(PoseAt, 1e-5);
        Blur(MomentumAt, 1e-4 * Momentum.Linear.Dot(Momentum.Linear));
    }

    private void Publish()
    {
        twist = body.TwistOf(Momentum, legs.Rates);
        Torso = new(Pose, twist);
    }

    private Planar Effect(SensedLimb limb, Vector2d force) =>
        legs.Midway.Effect(legs.Touching(legs.Midway, limb.Limb.Leg).Foot, force);

    /// <summary>Adds a variance to three states in a row; the angular one gets it over the radius of gyration squared.</summary>
    private void Blur(int first, double variance)
    {
        filter.Blur(first, variance);
        filter.Blur(first + 1, variance);
        filter.Blur(first + 2, variance / (gyration * gyration));
    }

    /// <summary>Doubt grows with the ground's force, which is known only as well as the mass and the motors.</summary>
    private void Spread(double step, bool standing, bool measured)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            filter.Couple(PoseAt + axis, MomentumAt + axis, step);
        }

        var force = legs.Force(Leg.Back) + legs.Force(Leg.Front);
        double load = standing ? force.Length / robot.Mass + Robot.Gravity : 0.2 * Robot.Gravity;
        Blur(PoseAt, 1e-6 * step);
        Blur(MomentumAt, (measured ? 1e-4 : 1e-5) * load * load * step);
    }

    private void MeasureBody(in RobotState state)
    {
        Planar pose = state.Pose, momentum = body.UnitMomentum(state.Twist, legs.Rates);

        // A sensor may wrap the pitch.
        pose = pose with { Pitch = Pose.Pitch + Math.IEEERemainder(pose.Pitch - Pose.Pitch, Math.Tau) };
        for (int axis = 0; axis < 3; axis++)
        {
            double arm = axis == 2 ? 2 * gyration : 1;
            filter.Measure(PoseAt + axis, pose[axis], Math.Pow(StateEstimator.PositionNoise / arm, 2));
            filter.Measure(MomentumAt + axis, momentum[axis], Math.Pow(StateEstimator.VelocityNoise / arm, 2));
        }
    }

    private void MeasureFeet()
    {
        var (pose, momentum) = (Pose, Momentum);
        foreach (var leg in Legs.Both)
        {
            var limb = legs.Of(leg)[0];
            if (limb.GroundTime < 2 * LegSensors.ForceLag || limb.Foothold is not { } ground)
            {
                continue;
            }

            // A foot that has just landed, or is lightly loaded, may be sliding or lifting.
            double grip = Math.Clamp(limb.Force.Dot(ground.Normal) / (0.25 * robot.Weight), 0.02, 1)
                * Math.Min(1, limb.GroundTime / (10 * LegSensors.ForceLag));
            var points = legs.Touching(body, leg);
            var arm = points.Foot;
            var row = new Planar(ground.Normal, arm.Wedge(ground.Normal));
            double height = (pose.Linear + arm - ground.From).Dot(ground.Normal);
            filter.Measure([row.X, row.Z, row.Pitch, 0, 0, 0], row.Dot(pose) - height, 4e-6 / (grip * grip));

            // The faster the torso passes over a foot, the more the foot creeps.
            var passing = twist.At(arm);
            var velocity = passing + points.FootVelocity(legs.Rates[leg]);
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
