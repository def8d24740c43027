using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>The physics engines on offer.</summary>
public enum SimulatorKind
{
    /// <summary>The planner's model, with rotor inertia, contact and slip.</summary>
    BuiltIn,

    /// <summary>MuJoCo, with legs that have mass.</summary>
    Mujoco,
}

/// <summary>How a simulated robot talks to its controller.</summary>
public sealed record SimulatorOptions
{
    /// <summary>
    /// Exchanges a second [Hz]. Physics and the drives' own PD loops run at 4 kHz or a little more, whatever this is.
    /// </summary>
    public double Rate { get; init; } = 4000;

    /// <summary>Whether the body's pose and twist are measured.</summary>
    public bool BodyValid { get; init; } = true;
}

/// <summary>What every simulated robot has: drives with limits, and sensors. A subclass supplies the physics.</summary>
public abstract class Simulator : ISimulator
{
    /// <summary>The torso's x, z and pitch, then the four joints.</summary>
    private protected const int Freedoms = 7, FirstJoint = 3;

    internal const double PhysicsRate = 4000;

    private readonly int substeps;
    private readonly bool bodyValid;
    private Joints<double> torques;
    private long exchanges;
    private bool released;

    private protected Simulator(Robot robot, Terrain terrain, StanceState start, SimulatorOptions? options)
    {
        options ??= new();
        if (!(options.Rate is >= 1 and <= 100_000))
        {
            throw new InputException($"A simulator's rate must be from 1 to 100000 Hz, not {options.Rate}.");
        }

        (Robot, Terrain, Rate, bodyValid) = (robot, terrain, options.Rate, options.BodyValid);
        substeps = (int)Math.Ceiling(PhysicsRate / Rate);
        Position = Coordinates(robot, start);
        (Velocity[0], Velocity[1], Velocity[2]) = start.Twist;
    }

    /// <inheritdoc/>
    public double Rate { get; }

    /// <inheritdoc/>
    public Sample Truth => new(exchanges / Rate, Pose, Twist, LegTruth(Leg.Back), LegTruth(Leg.Front));

    /// <inheritdoc/>
    public string? Collision { get; private set; }

    private protected Robot Robot { get; }

    private protected Terrain Terrain { get; }

    /// <summary>The physics step [s].</summary>
    private protected double Step => 1 / (Rate * substeps);

    private protected double[] Position { get; }

    private protected double[] Velocity { get; } = new double[Freedoms];

    /// <summary>The ground's force on the back foot, x and z, then on the front foot [N].</summary>
    private protected double[] FootForces { get; } = new double[4];

    private Pose Pose => new(Position[0], Position[1], Position[2]);

    private Twist Twist => new(Velocity[0], Velocity[1], Velocity[2]);

    /// <summary>
    /// The plan's robot on the plan's terrain, standing in its first pose. It is told nothing else of the plan.
    /// </summary>
    /// <exception cref="InputException">MuJoCo is not installed; the message says what to install.</exception>
    public static ISimulator Create(
        SimulatorKind kind, Plan plan, SimulatorOptions? options = null, Perturbation? perturbation = null)
    {
        var robot = perturbation?.Apply(plan.Robot) ?? plan.Robot;
        var exact = Create(kind, robot, plan.Scenario.Terrain, StartOf(plan), options);
        return perturbation is null ? exact : new ImperfectLink(exact, robot, perturbation);
    }

    /// <inheritdoc/>
    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        released |= command.Run;
        for (int substep = 0; released && substep < substeps; substep++)
        {
            for (int joint = 0; joint < Joint.Count; joint++)
            {
                torques[joint] = command.Run ? Drive(joint, command.Joints[joint]) : 0;
            }

            // An engine can miss a thin link that passes a corner within one step, so the geometry is tested too.
            var touched = Advance(torques);
            Collision ??= (touched ?? Links.Touching(Robot, Terrain, LegsAt(Position))) is { } link
                ? Links.Collision(link)
                : null;
        }

        var joints = default(Joints<JointState>);
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            joints[joint] = new(Position[FirstJoint + joint], Velocity[FirstJoint + joint], torques[joint]);
        }

        state = new(++exchanges / Rate, joints, bodyValid, bodyValid ? Pose : default, bodyValid ? Twist : default, Fault: false);
        return true;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    internal static Simulator Create(
        SimulatorKind kind, Robot robot, Terrain terrain, StanceState start, SimulatorOptions? options) =>
        kind == SimulatorKind.Mujoco
            ? new MujocoSimulator(robot, terrain, start, options)
            : new BuiltInSimulator(robot, terrain, start, options);

    internal static StanceState StartOf(Plan plan)
    {
        var first = plan.Trajectory.At(0);
        return new(first.Pose, default, plan.Robot.Foot(Leg.Back, first), plan.Robot.Foot(Leg.Front, first));
    }

    internal static double[] Coordinates(Robot robot, StanceState stance)
    {
        HipKnee back = robot.Angles(Leg.Back, stance.Pose, stance.BackFoot);
        HipKnee front = robot.Angles(Leg.Front, stance.Pose, stance.FrontFoot);
        return [stance.Pose.X, stance.Pose.Z, stance.Pose.Pitch, back.Hip, back.Knee, front.Hip, front.Knee];
    }

    private protected PerLeg<LegPoints> LegsAt(double[] coordinates)
    {
        var pose = new Pose(coordinates[0], coordinates[1], coordinates[2]);
        return new(Robot.Points(Leg.Back, pose, OfLeg(Leg.Back, coordinates)),
            Robot.Points(Leg.Front, pose, OfLeg(Leg.Front, coordinates)));
    }

    /// <summary>Takes one physics step under motor torques [N m]. Returns a link that the terrain pushed on, if any.</summary>
    private protected abstract Link? Advance(in Joints<double> motors);

    private protected virtual void Release()
    {
    }

    private static HipKnee OfLeg(Leg leg, double[] coordinates) =>
        new(coordinates[FirstJoint + 2 * (int)leg], coordinates[FirstJoint + 2 * (int)leg + 1]);

    /// <summary>A drive's PD loop. The motor saturates at its torque limit, and at its speed limit can only brake.</summary>
    private double Drive(int joint, in JointCommand command)
    {
        double angle = Position[FirstJoint + joint], rate = Velocity[FirstJoint + joint];
        double torque = command.Torque + command.Kp * (command.Position - angle) + command.Kd * (command.Velocity - rate);
        double limit = Robot.TorqueLimit.Of(joint), speed = Robot.MaxSpeed.Of(joint);
        return double.IsNaN(torque) ? 0 : Math.Clamp(torque, rate > -speed ? -limit : 0, rate < speed ? limit : 0);
    }

    private LegSample LegTruth(Leg leg)
    {
        int first = 2 * (int)leg;
        var force = new Vector2d(FootForces[first], FootForces[first + 1]);
        bool contact = !released || force != default;
        return new(contact, OfLeg(leg, Position), OfLeg(leg, Velocity), force, new(torques[first], torques[first + 1]));
    }
}
