namespace Jerboa;

/// <summary>What stands between the robot and the goal. Points are in the world frame [m].</summary>
/// <param name="Description">The obstacle in words, such as "the 4 m rise at x = 0.5".</param>
/// <param name="From">The midpoint of the feet at the best place to jump from.</param>
/// <param name="At">The point of the terrain that is out of reach.</param>
/// <param name="Shortfall">
/// By how much it is out of reach [m]: with that much taken off the planner found a verified plan, and with 0.02 m less it found
/// none. NaN when no amount gave one.
/// </param>
/// <param name="Proved">Whether a physical bound rules out every motion; if not, the search only found nothing.</param>
/// <param name="Reach">The outline of what the feet can reach in one jump from <paramref name="From"/>, left to right.</param>
public sealed record Obstacle(
    string Description, Vector2d From, Vector2d At, double Shortfall, bool Proved, IReadOnlyList<Vector2d> Reach)
{
    /// <summary>
    /// The limits that bind at the edge of reach, in words, such as "the back knees' speed". The largest is first.
    /// </summary>
    public IReadOnlyList<string> Limits { get; init; } = [];
}
