namespace Jerboa.Planning.Space;

/// <summary>Chains exact phases in space: each is integrated from the state in which the one before really ends.</summary>
internal static class SpatialIntegration
{
    private const int Size = SpatialCoordinates.Count, Rows = 3 * SpatialModel.Feet;

    /// <summary>
    /// From rest in a posture: a shift into the crouch, and the jump. Null when an integration does not converge.
    /// </summary>
    public static SpatialPhase[]? Of(JumpContext context, SpatialCoordinates rest, SpatialJump jump)
    {
        var model = SpatialModel.Of(context.Robot);
        List<SpatialPhase?> phases = [SpatialShift.Of(context, jump.From, rest, jump.Phases[0].PoseAt(0))];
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
}
