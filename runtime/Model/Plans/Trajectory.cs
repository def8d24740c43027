namespace Jerboa;

/// <summary>A robot's phases, end to end from t = 0. Sampling allocates nothing.</summary>
public sealed class Trajectory
{
    private readonly Robot robot;
    private readonly Phase[] phases;
    private readonly double[] starts;
    private readonly Rates[] rates;

    /// <summary>Joins one or more phases.</summary>
    public Trajectory(Robot robot, IEnumerable<Phase> phases)
    {
        this.robot = robot;
        this.phases = [.. phases];
        ArgumentOutOfRangeException.ThrowIfZero(this.phases.Length, nameof(phases));
        rates = Array.ConvertAll(this.phases, phase => new Rates(phase));
        starts = new double[this.phases.Length + 1];
        for (int i = 0; i < this.phases.Length; i++)
        {
            starts[i + 1] = starts[i] + this.phases[i].Duration;
        }
    }

    /// <summary>The phases in order.</summary>
    public IReadOnlyList<Phase> Phases => phases;

    /// <summary>Total time [s].</summary>
    public double Duration => starts[^1];

    /// <summary>When a phase begins [s].</summary>
    public double StartOf(int phase) => starts[phase];

    /// <summary>The index of the phase that holds a time [s]; a boundary belongs to the later phase.</summary>
    public int PhaseAt(double time)
    {
        int found = Array.BinarySearch(starts, time);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, phases.Length - 1);
    }

    /// <summary>The state at a time [s], which is clamped to the trajectory.</summary>
    public Sample At(double time) => At(PhaseAt(time), time);

    /// <summary>The state in a given phase at a time [s], which is clamped to that phase.</summary>
    public Sample At(int phase, double time)
    {
        double s = Progress(phase, time);
        Pose pose = phases[phase].Body.At(s), rate = rates[phase].Velocity.At(s);
        var twist = new Twist(rate.X, rate.Z, rate.Pitch);
        return new(time, pose, twist, LegAt(Leg.Back, phase, s, pose, twist), LegAt(Leg.Front, phase, s, pose, twist));
    }

    /// <summary>The wrench that the body's path needs in a phase at a time [s]: D (q'' - gravity).</summary>
    public Wrench WrenchAt(int phase, double time)
    {
        var acceleration = rates[phase].Acceleration.At(Progress(phase, time));
        return new(
            robot.Mass * acceleration.X, robot.Mass * (acceleration.Z + Robot.Gravity), robot.PitchInertia * acceleration.Pitch);
    }

    private double Progress(int phase, double time) => Math.Clamp((time - starts[phase]) / phases[phase].Duration, 0, 1);

    private LegSample LegAt(Leg leg, int phase, double s, Pose pose, Twist twist)
    {
        if (phases[phase][leg] is Planted planted)
        {
            var angles = robot.Angles(leg, pose, planted.Foot);
            var points = robot.Points(leg, pose, angles);
            var force = new Vector2d(planted.ForceX.At(s), planted.ForceZ.At(s));
            var jointRates = points.JointRates(-Kinematics.PointVelocity(pose, twist, points.Foot));
            return new(true, angles, jointRates, force, points.Torque(force));
        }

        Swinging swing = (Swinging)phases[phase][leg], rate = rates[phase].Swing[(int)leg]!;
        return new(false, new(swing.Hip.At(s), swing.Knee.At(s)), new(rate.Hip.At(s), rate.Knee.At(s)), default, default);
    }

    private sealed class Rates
    {
        public Rates(Phase phase)
        {
            Velocity = phase.Body.Derivative(phase.Duration);
            Acceleration = Velocity.Derivative(phase.Duration);
            Swing = [Of(phase.Back), Of(phase.Front)];

            Swinging? Of(LegMotion motion) =>
                motion is Swinging swing
                    ? new(swing.Hip.Derivative(phase.Duration), swing.Knee.Derivative(phase.Duration))
                    : null;
        }

        public BodyPath Velocity { get; }

        public BodyPath Acceleration { get; }

        public Swinging?[] Swing { get; }
    }
}
