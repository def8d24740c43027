using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>A world's start in an engine's coordinates: the torso's, and then the joints.</summary>
internal readonly record struct StartState(double[] Position, double[] Velocity)
{
    public static StartState InPlane(World world)
    {
        var start = new StartState(new double[Coordinates.Count], new double[Coordinates.Count]);
        world.Posture.CopyTo(start.Position);
        new Coordinates(world.Start.Twist, default, default).CopyTo(start.Velocity);
        return start;
    }

    /// <summary>A point, a quaternion and the angles; velocity in the world, spin on the torso's axes and the rates.</summary>
    public static StartState Free(World world)
    {
        if (world.Space is { } space)
        {
            return InSpace(space);
        }

        var (pose, twist, back, front) = world.Start;
        var posture = world.Posture;
        var (sin, cos) = Math.SinCos(world.Heading);
        double pivot = (back.X + front.X) / 2, ahead = pose.X - pivot;
        var (w, x, y, z) = new TorsoAngles(world.Heading, 0, pose.Pitch).Rotation;
        var angles = Enumerable.Range(0, Quadruped.Motors)
            .Select(motor => Quadruped.PlanarJointOf(motor) is { } joint ? posture[Coordinates.FirstJoint + joint] : 0);
        return new(
            [pivot + cos * ahead, sin * ahead, pose.Z, w, x, y, z, .. angles],
            [cos * twist.Vx, sin * twist.Vx, twist.Vz, 0, twist.PitchRate, 0, .. new double[Quadruped.Motors]]);
    }

    private static StartState InSpace(WorldSpace space)
    {
        var start = new StartState(new double[FreePosture.Count], new double[SpatialBody.Size]);
        FreePosture.Of(space.Start).CopyTo(start.Position);
        (space.Velocity with { Angular = Basis.Of(space.Start.Angles).Local(space.Velocity.Angular) }).CopyTo(start.Velocity);
        return start;
    }
}
