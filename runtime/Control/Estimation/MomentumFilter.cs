namespace Jerboa.Control;

/// <summary>
/// For a robot with no IMU: a Kalman filter on the torso's pose and the robot's momentum. The ground's forces drive it. The
/// measured pose corrects it where there is one; otherwise planted feet do, which lie on the terrain and do not slide.
/// </summary>
internal sealed class MomentumFilter(Robot robot, LegSensors legs) : ITorsoFilter
{
    /// <summary>The state is the pose and then the momentum, each along these axes.</summary>
    private const int X = 0, Z = 1, Pitch = 2, Axes = 3;
    private const int PoseAt = 0, MomentumAt = Axes;

    /// <summary>First variances, of the pose [m^2] and the momentum [m^2/s^2]. All the noises here are tuned.</summary>
    private const double FirstPoseVariance = 1e-6, FirstMomentumVariance = 1e-4;

    /// <summary>What a touch-down adds to the pose's variance [m^2], and to the momentum's as a share of its square.</summary>
    private const double ImpactPoseVariance = 1e-5, ImpactMomentumShare = 1e-4;

    /// <summary>How fast the pose's variance grows [m^2/s].</summary>
    private const double PoseWander = 1e-6;

    /// <summary>How fast the momentum's grows for each squared load [s], with a measured pose and without.</summary>
    private const double MeasuredLoadNoise = 1e-4, UnmeasuredLoadNoise = 1e-5;

    /// <summary>The load that stands for the model's errors in flight [m/s^2].</summary>
    private const double FlightLoad = 0.2 * Robot.Gravity;

    /// <summary>A measured pitch is as good as two measured positions this many radii of gyration apart.</summary>
    private const double PitchBaseline = 2;

    /// <summary>How long after it lands a foot is first measured, and counts in full [s].</summary>
    private const double UsableAfter = 2 * LegSensors.ForceLag, FirmAfter = 10 * LegSensors.ForceLag;

    /// <summary>A foot counts in full under this share of the weight, and an unloaded one for this much.</summary>
    private const double FirmLoad = 0.25, LeastGrip = 0.02;

    /// <summary>The variances of a firm foot's height [m^2] and of its velocity [m^2/s^2].</summary>
    private const double FootHeightVariance = 4e-6, FootVelocityVariance = 1e-3;

    /// <summary>The share of the torso's squared speed over a foot that adds to the latter, as the foot creeps.</summary>
    private const double PassingCreep = 0.05;

    /// <summary>A foot whose velocity is more standard deviations from zero is taken to slide.</summary>
    private const double SlidingOutlier = 2;

    private readonly KalmanFilter filter = new(2 * Axes);
    private readonly double gyration = robot.Gyration();
    private Multibody body;
    private Planar twist;

    /// <summary>The rate of the momentum in the last step, with +g upward.</summary>
    private Planar acceleration = Planar.Support;

    public SpatialTorso Torso { get; private set; }

    private Planar Pose
    {
        get => new(filter.State[PoseAt + X], filter.State[PoseAt + Z], filter.State[PoseAt + Pitch]);
        set => (filter.State[PoseAt + X], filter.State[PoseAt + Z], filter.State[PoseAt + Pitch]) = value;
    }

    /// <summary>See <see cref="Centroidal.UnitMomentum"/>.</summary>
    private Planar Momentum
    {
        get => new(filter.State[MomentumAt + X], filter.State[MomentumAt + Z], filter.State[MomentumAt + Pitch]);
        set => (filter.State[MomentumAt + X], filter.State[MomentumAt + Z], filter.State[MomentumAt + Pitch]) = value;
    }

    public void Start(in RobotState state, Planar pose, in Masses masses)
    {
        Pose = state.BodyValid ? state.Pose : pose;
        body = robot.Posture(Pose.Pitch, legs.Angles).With(masses);
        AddNoise(PoseAt, FirstPoseVariance);
        AddNoise(MomentumAt, FirstMomentumVariance);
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
        foreach (var limb in legs.Limbs)
        {
            if (limb.AirTime < latency + LegSensors.ForceLag / 2)
            {
                acceleration += Effect(limb, limb.RawForce.Sagittal);
            }
        }

        var before = twist;
        Momentum += step * (acceleration - Planar.Support);
        twist = body.TwistOf(Momentum, legs.Rates);
        Pose += step / 2 * (before + twist);
        PredictCovariance(step, state.BodyValid ? MeasuredLoadNoise : UnmeasuredLoadNoise);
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
        Momentum += LegSensors.ForceLag * Effect(limb, limb.Force.Sagittal);
        Publish();
        AddNoise(PoseAt, ImpactPoseVariance);
        AddNoise(MomentumAt, ImpactMomentumShare * Momentum.Linear.Dot(Momentum.Linear));
    }

    private void Publish()
    {
        twist = body.TwistOf(Momentum, legs.Rates);
        Torso = new(Pose, twist);
    }

    private Planar Effect(SensedLimb limb, Vector2d force) =>
        legs.Midway.Effect(legs.Touching(legs.Midway, limb.Limb.Leg).Foot, force);

    /// <summary>Adds a variance to three states in a row; the angular one gets it over the radius of gyration squared.</summary>
    private void AddNoise(int first, double variance)
    {
        filter.AddNoise(first + X, variance);
        filter.AddNoise(first + Z, variance);
        filter.AddNoise(first + Pitch, variance / (gyration * gyration));
    }

    /// <summary>The variance grows with the ground's force, which is known only as well as the mass and the motors.</summary>
    private void PredictCovariance(double step, double loadNoise)
    {
        for (int axis = 0; axis < Axes; axis++)
        {
            filter.Couple(PoseAt + axis, MomentumAt + axis, step);
        }

        var force = legs.Force(Leg.Back) + legs.Force(Leg.Front);
        bool standing = Array.Exists(legs.Limbs, static limb => limb.GroundTime > 0);
        double load = standing ? force.Length / robot.Mass + Robot.Gravity : FlightLoad;
        AddNoise(PoseAt, PoseWander * step);
        AddNoise(MomentumAt, loadNoise * load * load * step);
    }

    private void MeasureBody(in RobotState state)
    {
        Planar pose = state.Pose, momentum = body.UnitMomentum(state.Twist, legs.Rates);

        // A sensor may wrap the pitch.
        pose = pose with { Pitch = Pose.Pitch + Math.IEEERemainder(pose.Pitch - Pose.Pitch, Math.Tau) };
        for (int axis = 0; axis < Axes; axis++)
        {
            double arm = axis == Pitch ? PitchBaseline * gyration : 1;
            filter.Measure(PoseAt + axis, pose[axis], Math.Pow(Estimator.PositionNoise / arm, 2));
            filter.Measure(MomentumAt + axis, momentum[axis], Math.Pow(Estimator.VelocityNoise / arm, 2));
        }
    }

    private void MeasureFeet()
    {
        var pose = Pose;
        var momentum = Momentum;
        foreach (var leg in Legs.Both)
        {
            var limb = legs.Of(leg)[0];
            if (limb.GroundTime < UsableAfter || limb.Foothold is not var (point, up, _))
            {
                continue;
            }

            var normal = up.Sagittal;

            // A foot that has just landed, or is lightly loaded, may be sliding or lifting.
            double loaded = Math.Clamp(limb.Force.Dot(up) / (FirmLoad * robot.Weight), LeastGrip, 1);
            double settled = Math.Min(1, limb.GroundTime / FirmAfter);
            double grip = loaded * settled;
            var points = legs.Touching(body, leg);
            var arm = points.Foot;
            var row = new Planar(normal, arm.Wedge(normal));
            double height = (pose.Linear + arm - point.Sagittal).Dot(normal);
            filter.Measure([row.X, row.Z, row.Pitch, 0, 0, 0], row.Dot(pose) - height, FootHeightVariance / (grip * grip));

            var passing = twist.At(arm);
            var velocity = passing + points.FootVelocity(legs.Rates[leg]);
            double variance = (FootVelocityVariance + PassingCreep * passing.Dot(passing)) / (grip * grip);
            foreach (var direction in (ReadOnlySpan<Vector2d>)[normal, LegPoints.Swept(normal)])
            {
                row = new(direction, arm.Wedge(direction));
                double still = row.Dot(momentum) - velocity.Dot(direction);
                filter.Measure([0, 0, 0, row.X, row.Z, row.Pitch], still, variance, SlidingOutlier);
            }
        }
    }
}
