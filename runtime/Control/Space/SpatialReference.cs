namespace Jerboa.Control;

/// <summary>An instant of a plan in space, with what the planned masses make of it.</summary>
internal readonly struct SpatialReference
{
    public readonly SpatialMovement Movement;
    public readonly FreeBody Torso;
    public readonly SpatialBody Body;

    /// <summary>The ground's [N, world].</summary>
    public readonly PerFoot<Xyz> Forces;

    /// <summary>See <see cref="SpatialMasses.Momentum"/>, and the rate of it that the forces give, with +g upward.</summary>
    public readonly Vector6 Momentum, Push;

    /// <summary>The centre of mass [m, world].</summary>
    public readonly Xyz Centre;

    /// <summary>In a phase at a time [s], which is clamped to that phase.</summary>
    public SpatialReference(Trajectory trajectory, int phase, double time)
    {
        var motion = trajectory.InSpace(phase);
        double s = trajectory.Progress(phase, time);
        Movement = motion.At(s);
        Torso = FreeBody.Of(Movement);
        Body = new(motion.Model, Torso.Attitude, Movement.Posture);
        Forces = new(motion.ForceAt(0, s), motion.ForceAt(1, s), motion.ForceAt(2, s), motion.ForceAt(3, s));
        Momentum = SpatialMasses.AsInFile.Momentum(Body, Torso.Velocity, Movement.Rates);
        var centre = Body.CentreOfMass;
        Centre = Torso.Position + centre;
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var sole = Body[foot].Sole(motion.Phase.Feet[foot]?.Normal ?? default);
            Push += 1 / motion.Model.Mass * Vector6.Applied(sole - centre, Forces[foot]);
        }
    }

    /// <summary>The centre of a foot [m, world].</summary>
    public Xyz Foot(int foot) => Torso.Position + Body[foot].Foot;
}

/// <summary>From planned feet to real ones: a turn [rad] about the vertical through a point [m], and then a move [m].</summary>
internal readonly record struct Displacement(Xyz About, double Turn, Xyz Move)
{
    public Xyz Apply(Xyz point) => About + Basis.World.AboutZ(Turn).Apply(point - About) + Move;
}

/// <summary>What the law in space is asked to follow at one tick.</summary>
/// <param name="Reference">The planned state.</param>
/// <param name="Shift">The torso follows its path moved by as much.</param>
/// <param name="Torso">So moved; and at a rest, with the easing and the test motion.</param>
/// <param name="Holding">Whether the robot is standing still or easing, outside the plan's time.</param>
internal readonly record struct SpatialTarget(SpatialReference Reference, Displacement Shift, FreeBody Torso, bool Holding)
{
    /// <summary>The force [N] that the test motion adds to each front foot, and takes from each back one.</summary>
    public Xyz Squeeze { get; init; }
}
