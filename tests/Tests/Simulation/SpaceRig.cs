using Jerboa.Control;
using Jerboa.Simulation;

namespace Jerboa.Tests.Simulation;

/// <summary>Worlds in space, and ways to drive their simulators.</summary>
internal static class SpaceRig
{
    public static SpatialModel Go2 => SpatialModel.Of(BodyRig.Go2);

    /// <summary>A square of 8 m about the origin, which falls by an angle toward a bearing [rad].</summary>
    public static Platform Bank(double angle = 0, double bearing = 0, double? friction = null) =>
        new(Platform.Rectangle(default, 8, 8, Basis.World.AboutZ(bearing).AboutY(angle))) { Friction = friction };

    /// <summary>A level rectangle by its centre and its sides [m].</summary>
    public static Platform Block(Xyz centre, double length, double width) =>
        new(Platform.Rectangle(centre, length, width, Basis.World));

    public static WorldSpace Standing(Placement at, params Platform[] platforms) =>
        WorldSpace.Standing(Go2, new(new(platforms), at, default));

    public static WorldSpace Raised(this WorldSpace space, double height, Vector6 velocity = default)
    {
        var start = space.Start;
        start[SpatialCoordinates.Z] += height;
        return space with { Start = start, Velocity = velocity };
    }

    public static Simulator In(this WorldSpace space, SimulatorKind kind, Robot? robot = null) =>
        Simulator.Create(kind, World.Of(robot ?? BodyRig.Go2, space), new() { Rate = 1000 });

    /// <summary>A plan that only stands there.</summary>
    public static Plan AsPlan(this WorldSpace space)
    {
        var posture = space.Start;
        Bezier[] curves = [.. Enumerable.Range(0, SpatialCoordinates.Count).Select(index => new Bezier(posture[index]))];
        return BodyRig.Hop with
        {
            Scenario = BodyRig.Hop.Scenario with { Space = new(space.Ground, default, default) },
            Trajectory = new(BodyRig.Go2, [new SpatialPhase(1, curves, new PlantedFoot?[SpatialModel.Feet]).ToPhase()]),
        };
    }

    /// <summary>Holds the first posture stiffly, but for what an edit does to each motor's command.</summary>
    public static RobotCommand Holding(this WorldSpace space, Func<int, JointCommand, JointCommand>? edit = null)
    {
        QuadrupedJoints<JointCommand> motors = default;
        foreach (var (motor, drive) in Drive.Motors(BodyRig.Go2).Index())
        {
            var holding = drive.Holding(space.Start[SpatialCoordinates.FirstJoint + motor]);
            motors[motor] = edit?.Invoke(motor, holding) ?? holding;
        }

        return new(true, default) { Motors = motors };
    }

    public static SpatialCoordinates Posture(this Sample sample) => sample.Spatial!.Value.Posture(sample.Pose);

    /// <summary>The velocities of a <see cref="SpatialBody"/>.</summary>
    public static SpatialCoordinates Velocities(this Sample sample)
    {
        var spatial = sample.Spatial!.Value;
        var spin = Basis.Of(sample.Posture().Angles).Apply(new(spatial.RollRate, sample.Twist.PitchRate, spatial.YawRate));
        SpatialCoordinates velocities = default;
        new Vector6(new(sample.Twist.Vx, spatial.Vy, sample.Twist.Vz), spin).CopyTo(velocities);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var (_, abduction, hip, knee) = spatial.Limbs[foot];
            velocities.SetJoints(foot, new(abduction.Rate, hip.Rate, knee.Rate));
        }

        return velocities;
    }
}
