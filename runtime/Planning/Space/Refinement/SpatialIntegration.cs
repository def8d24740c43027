namespace Jerboa.Planning.Space;

/// <summary>Chains exact phases in space: each is integrated from the state in which the one before really ends.</summary>
internal static class SpatialIntegration
{
    private const int Size = SpatialCoordinates.Count, Rows = 3 * SpatialModel.Feet;

    /// <summary>The least time of a shift between two rests, in the robot's unit.</summary>
    private const double QuickestShift = 1;

    /// <summary>
    /// The peak acceleration of a shift in units of gravity, and that of a minimum-jerk move of one in a time of one.
    /// </summary>
    private const double ShiftAcceleration = 0.2, MinimumJerkPeak = 5.77;

    /// <summary>
    /// From rest in a posture: a shift into the crouch, and the jump. Null when an integration does not converge.
    /// </summary>
    public static SpatialPhase[]? Of(JumpContext context, SpatialCoordinates rest, SpatialJump jump)
    {
        var model = SpatialModel.Of(context.Robot);
        List<SpatialPhase?> phases = [Shift(context, jump.From, rest, jump.Phases[0].PoseAt(0))];
        for (int index = 0; index < jump.Phases.Length && phases[^1] is { } before; index++)
        {
            var first = new SpatialMotion(model, before).At(1);
            var impulses = before.IsFlight ? TouchDown(model, jump.To, ref first) : new Xyz[SpatialModel.Feet];
            var phase =
                new SpatialIntegrator(context, jump.Phases[index], index < jump.Flight ? jump.From : jump.To, first).Run();
            phases.Add(phase is null ? null : phase with { Feet = [.. phase.Feet.Zip(impulses, Struck)] });
        }

        return phases[^1] is null ? null : [.. phases.OfType<SpatialPhase>()];

        static PlantedFoot? Struck(PlantedFoot? foot, Xyz impulse) => foot is null ? null : foot with { Impulse = impulse };
    }

    /// <summary>A slow minimum-jerk move of the torso over a site, from rest in a posture to rest in a pose.</summary>
    public static SpatialPhase? Shift(JumpContext context, SpatialSite site, SpatialCoordinates rest, SpatialCoordinates pose)
    {
        var share = new Bezier3(new(0), new(0), new(context.Robot.Weight / SpatialModel.Feet));
        var sketch = new SpatialSketch(
            TimeOfShift(context, site, rest, pose),
            [.. Enumerable.Range(0, Size).Select(i => new Bezier(rest[i], rest[i], rest[i], pose[i], pose[i], pose[i]))],
            [share, share, share, share]);
        return new SpatialIntegrator(context, sketch, site, new() { Posture = rest }).Run();
    }

    /// <summary>
    /// A plastic impact: J (v + M^-1 J^T impulse) = 0 at each foot. It changes the rates, and returns the impulses.
    /// </summary>
    private static Xyz[] TouchDown(SpatialModel model, SpatialSite site, ref SpatialMovement movement)
    {
        var axes = AngleAxes.Of(movement.Posture.Angles);
        var body = new SpatialBody(model, axes.Attitude, movement.Posture);
        Span<double> mass = stackalloc double[Size * Size], jacobian = stackalloc double[Rows * Size];
        Span<double> impulses = stackalloc double[Rows];
        var velocity = movement.Rates;
        FreeBody.Of(movement, axes).Velocity.CopyTo(velocity);
        body.MassMatrix(mass);
        for (int row = 0; row < Rows; row++)
        {
            var (foot, axis) = Math.DivRem(row, 3);
            var load = body.Load(foot, LimbJoint.Knee, body[foot].Sole(site.Feet[foot].Ground.Normal), Xyz.Axis(axis));
            ((Span<double>)load).CopyTo(jacobian[(row * Size)..]);
        }

        Refinement.Impact.Stop(mass, jacobian, velocity, impulses);
        movement.Rates = velocity with { Angles = axes.Rates(Vector6.Of(velocity).Angular) };
        return [.. impulses.ToArray().Chunk(3).Select(parts => new Xyz(parts[0], parts[1], parts[2]))];
    }

    /// <summary>
    /// An acceleration a along the ground, at a height h, takes (W / 4) (a / g) h / b off a foot that is b from the middle. A
    /// shift [s] is so slow that this is at most half of the least load at rest.
    /// </summary>
    private static double TimeOfShift(JumpContext context, SpatialSite site, SpatialCoordinates rest, SpatialCoordinates pose)
    {
        var (way, corner) = (pose.Position - rest.Position, SpatialModel.Of(context.Robot).Limbs[1].Hip);
        var (ahead, left, _) = Basis.World.AboutZ(site.Yaw).Local(way);
        double height = Math.Max(rest.Position.Z, pose.Position.Z) - site.Middle.Z;
        double unloading = height * (Math.Abs(ahead) / corner.X + Math.Abs(left) / corner.Y) / SpatialModel.Feet;
        double distance = way.Length + Basis.Of(pose.Angles).TurnFrom(Basis.Of(rest.Angles)).Length * corner.X;
        double fall = Math.Max(distance / ShiftAcceleration, unloading / (SpatialRest.LeastLoad / 2));
        return Math.Max(QuickestShift * context.Time, Math.Sqrt(MinimumJerkPeak * fall / Robot.Gravity));
    }
}
