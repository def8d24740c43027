using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>The measured state of a robot on both feet, moving or not, in the world frame.</summary>
public readonly record struct StanceState(Pose Pose, Twist Twist, Vector2d BackFoot, Vector2d FrontFoot)
{
    /// <summary>For a plan in space, the whole posture at rest. The box lets a controller ask without allocating.</summary>
    internal StrongBox<SpatialCoordinates>? Posture { get; init; }
}

/// <summary>A verified plan, or the reason why there is none.</summary>
public sealed record ReplanResult(Plan? Plan, string? Reason);

/// <summary>Plans the rest of a course from where the robot really landed.</summary>
public interface IReplanner
{
    /// <summary>
    /// Returns a verified plan that starts at <paramref name="state"/> and goes on to the goal, or none by the deadline. It
    /// comes to rest first, unless the old plan runs on there. It allocates and takes milliseconds: never call it on a control
    /// thread.
    /// </summary>
    /// <param name="plan">The plan that the robot was following.</param>
    /// <param name="jumpsDone">How many of that plan's flights are over.</param>
    /// <param name="state">
    /// Where the robot is. Each foot is moved onto the foothold nearest to it, and the body with them.
    /// </param>
    /// <param name="deadline">The time allowed.</param>
    /// <param name="cancellation">Ends the call early.</param>
    ReplanResult Replan(Plan plan, int jumpsDone, StanceState state, TimeSpan deadline, CancellationToken cancellation = default);

    /// <summary>
    /// Like <see cref="Replan"/>, but the plan ends at the nearest rest, wherever that is. A replanner need not offer this.
    /// </summary>
    ReplanResult PlanStop(
        Plan plan, int jumpsDone, StanceState state, TimeSpan deadline, CancellationToken cancellation = default) =>
        new(null, "The replanner plans no stops.");
}
