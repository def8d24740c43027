using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>
/// The planner's twelve-joint robot in space. It steps as <see cref="BuiltInSimulator"/> does, in the eighteen velocities of a
/// <see cref="SpatialBody"/>. Friction has round cones, and nothing keeps a foot from spinning about the ground's normal.
/// </summary>
internal sealed class SpatialSimulator : Simulator
{
    // Steps a second [Hz], as in MuJoCo on round feet.
    private const double PhysicsRate = 2000;

    private const int Size = SpatialBody.Size;

    // A touch has a push and two frictions.
    private const int RowsPerTouch = 3;

    private readonly SpatialModel model;
    private readonly RigidJoints joints;
    private readonly SpatialCollisions collisions;
    private readonly Impulses impulses;

    /// <summary>As <see cref="Simulator.Velocity"/>, but with the spin on the world's axes.</summary>
    private SpatialCoordinates velocity, lastChange;

    public SpatialSimulator(World world, SimulatorOptions? options)
        : base(world, options, PhysicsRate, isFree: true)
    {
        model = SpatialModel.Of(world.Robot);
        joints = new(Drive.Motors(world.Robot), Step);
        collisions = new(model, world.Space!.Ground);
        int rows = joints.Rows + RowsPerTouch * RigidContact.MostTouches;
        impulses = new(Size, rows, keys: rows, RigidContact.Tolerance * world.Robot.Weight * Step);
        world.Space.Velocity.CopyTo(velocity);
    }

    private protected override Hit? Advance(ReadOnlySpan<double> torques)
    {
        var (posture, before) = (FreePosture.Of(Position), velocity);
        Accelerate(posture.Moved(before, Step / 2).On(model), Sum(before, 0.5, lastChange), torques);

        // Contacts are found where the step will end, so that a planted foot is still when it does.
        var ahead = posture.Moved(before, Step);
        var body = ahead.On(model);
        var stopped = joints.Constrain(impulses, Position, before);
        var touches = collisions.Find(body, ahead.Position);
        Span<int> pushes = stackalloc int[touches.Length];
        for (int i = 0; i < touches.Length; i++)
        {
            pushes[i] = AddTouch(body, touches[i], key: joints.Rows + RowsPerTouch * i);
        }

        impulses.Solve(velocity);
        lastChange = Sum(velocity, -1, before);
        var after = ahead.Moved(lastChange, Step / 2);
        after.CopyTo(Position);
        velocity[..].CopyTo(Velocity);
        var (linear, spin) = Vector6.Of(velocity);
        new Vector6(linear, after.Attitude.Inverse.Apply(spin)).CopyTo(Velocity);
        SumFootForces(touches, pushes);
        return collisions.FirstHit(touches) ?? stopped;
    }

    /// <summary>first + k x second.</summary>
    private static SpatialCoordinates Sum(SpatialCoordinates first, double k, in SpatialCoordinates second)
    {
        Dense.Add(first, k, second);
        return first;
    }

    /// <summary>The step as if nothing touched.</summary>
    private void Accelerate(in SpatialBody middle, in SpatialCoordinates rates, ReadOnlySpan<double> torques)
    {
        Span<double> matrix = stackalloc double[Size * Size];
        middle.MassMatrix(matrix);
        var torso = new FreeBody(default, middle.Attitude, Vector6.Of(rates)).Weighed();
        middle.InverseDynamics(torso, rates, default, out var bias).CopyTo(bias);
        var impulse = Sum(default, -Step, bias);
        joints.Drive(torques, velocity, matrix, impulse);
        impulses.Begin(matrix, impulse, velocity);
    }

    /// <summary>Returns the row of the push; those of the friction are the next. Links slide freely on each other.</summary>
    private int AddTouch(in SpatialBody body, in SpatialTouch touch, int key)
    {
        double speed = RigidContact.PartingSpeed(touch.Surface.Distance);
        var push = Load(body, touch.Shape, touch.Point, touch.Surface.Normal);
        if (touch.Other is { } other)
        {
            var parting = Sum(push, -1, Load(body, other, touch.Point, touch.Surface.Normal));
            return impulses.AddPush(key, parting, speed);
        }

        int row = impulses.AddPush(key, push, speed);
        var along = Load(body, touch.Shape, touch.Point, touch.Axes.Y);
        var across = Load(body, touch.Shape, touch.Point, touch.Axes.Z);
        impulses.AddCone(key + 1, along, across, touch.Surface.Platform?.Friction ?? World.Robot.Friction);
        return row;
    }

    private SpatialCoordinates Load(in SpatialBody body, int shape, Xyz point, Xyz force) =>
        body.Load(model.Shapes[shape].Foot, model.Shapes[shape].Joint, point, force);

    private void SumFootForces(ReadOnlySpan<SpatialTouch> touches, ReadOnlySpan<int> pushes)
    {
        Array.Clear(FootForces);
        for (int i = 0; i < touches.Length; i++)
        {
            if (touches[i].Other is null && model.Shapes[touches[i].Shape] is { IsFoot: true, Foot: { } foot })
            {
                var impulse = new Xyz(impulses[pushes[i]], impulses[pushes[i] + 1], impulses[pushes[i] + 2]);
                FootForces[foot] += 1 / Step * touches[i].Axes.Apply(impulse);
            }
        }
    }
}
