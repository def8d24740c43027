namespace Jerboa.Planning.Tasks;

/// <summary>
/// What is known of a robot's jumps before any terrain is: from its artifact, or failing that from an earlier plan.
/// </summary>
internal sealed record OfflineData(Robot Robot, TakeOffEnvelope Envelope, string ArtifactHash, Artifact? Artifact)
{
    /// <summary>An envelope that is made from a plan has strokes at so many steps to each side of upright.</summary>
    private const int SideSteps = 4, StepsPerHalfTurn = 9;

    /// <summary>Its upright stroke is this many times as fast as the plan's fastest flight.</summary>
    private const double Faster = 1.3;

    /// <summary>Its strokes end so far along x, when horizontal, and so high, as shares of the longest leg.</summary>
    private const double ReleaseAhead = 0.5, ReleaseHeight = 0.85;

    /// <summary>What solves the program over the artifact's cells.</summary>
    public MixedIntegerSolver Solver { get; init; } = MixedIntegerSolver.Tree;

    /// <summary>The solved jumps, if there are any.</summary>
    public JumpTable? Jumps { get; init; }

    public static OfflineData Of(Artifact artifact) =>
        new(artifact.Robot, artifact.Envelope, artifact.Checksum, artifact) { Jumps = artifact.Content.Jumps };

    /// <summary>
    /// Upright pushes, a little faster than the plan's fastest, that weaken toward the horizontal as friction makes them.
    /// </summary>
    public static OfflineData Of(Plan plan)
    {
        var range = plan.Robot.LegLength;
        double speed = plan.Trajectory.Phases.Where(phase => phase.IsFlight)
            .Select(phase => Bezier3.Of(axis => PathOf(phase)[axis].Derivative(phase.Duration)))
            .SelectMany(velocity => new[] { velocity.At(0).Length, velocity.At(1).Length })
            .Append(Math.Sqrt(2 * Robot.Gravity * range.Max))
            .Max();
        var strokes = Enumerable.Range(-SideSteps, 2 * SideSteps + 1).Select(step => Toward(step * Math.PI / StepsPerHalfTurn));
        return new(plan.Robot, new([.. strokes]), plan.ArtifactHash, null);

        static Bezier3 PathOf(Phase phase) =>
            new(phase.Body.X, phase.Spatial?.Curves[SpatialCoordinates.Y] ?? new(0), phase.Body.Z);

        Stroke Toward(double direction) => new(
            direction,
            Faster * speed * Math.Cos(direction),
            Crouch: new(0, range.Middle, 0),
            Release: new(ReleaseAhead * range.Max * Math.Sin(direction), ReleaseHeight * range.Max, 0));
    }
}
