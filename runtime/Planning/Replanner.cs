using Jerboa.Planning.Full;

namespace Jerboa.Planning;

/// <summary>
/// Replans from a landing. It keeps the plan's route where it can, and searches a new one where it cannot. It needs no artifact:
/// without one, that search considers only jumps about as fast as the plan's own.
/// </summary>
public sealed class Replanner(Artifact? artifact = null) : IReplanner
{
    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The artifact was built for another robot than the plan's.</exception>
    public ReplanResult Replan(Plan plan, int jumpsDone, StanceState state, TimeSpan deadline, CancellationToken cancellation = default) =>
        Replan(plan, jumpsDone, state, new Deadline(deadline, cancellation), reuse: true);

    /// <summary>Without <paramref name="reuse"/>, it takes nothing from the plan but its task.</summary>
    internal ReplanResult Replan(Plan plan, int jumpsDone, StanceState state, Deadline deadline, bool reuse)
    {
        if (artifact is not null && artifact.Robot != plan.Robot)
        {
            throw new ArgumentException("The artifact was built for another robot than the plan's.", nameof(plan));
        }

        var scenario = plan.Scenario with { Jumps = null };
        var planner = new CoursePlanner(plan.Robot, artifact?.Envelope ?? EnvelopeOf(plan), plan.ArtifactHash, scenario, plan.Reserve, deadline);
        var resumption = new Resumption(planner, plan);
        var (landed, reason) = resumption.Land(state);
        var resumed = landed is not null && reuse ? resumption.Rejoin(landed, jumpsDone) : null;
        if (landed is not null && resumed is null)
        {
            var result = planner.Solve(landed);
            (resumed, reason) = (result.Plan, result.Reason);
        }

        return new(resumed, resumed is not null ? null : deadline.Passed ? "The deadline passed before there was a verified plan." : reason);
    }

    /// <summary>An upright push, as fast as the plan's fastest flight, that weakens toward the horizontal as friction makes it.</summary>
    private static TakeOffEnvelope EnvelopeOf(Plan plan)
    {
        var range = plan.Robot.LegLength;
        double speed = plan.Trajectory.Phases.Where(phase => phase.IsFlight)
            .Select(phase => phase.Body.Derivative(phase.Duration))
            .SelectMany(velocity => new[] { velocity.At(0).Position.Length, velocity.At(1).Position.Length })
            .Append(Math.Sqrt(2 * Robot.Gravity * range.Max))
            .Max();
        return new([.. Enumerable.Range(-4, 9).Select(step => step * Math.PI / 9).Select(direction => new Stroke(
            direction, 1.3 * speed * Math.Cos(direction), new(0, range.Middle, 0), new(0.5 * range.Max * Math.Sin(direction), 0.85 * range.Max, 0)))]);
    }
}
