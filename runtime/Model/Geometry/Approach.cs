namespace Jerboa;

/// <summary>How two capsules stand to each other.</summary>
/// <param name="Gap">[m]. When their axes cross, it is less the shortest move of an end that parts them.</param>
/// <param name="Direction">In which moving the first widens the gap.</param>
/// <param name="OnFirst">The point of the first's axis that decides.</param>
/// <param name="OnSecond">The same for the second.</param>
internal readonly record struct Approach(double Gap, Vector2d Direction, Vector2d OnFirst, Vector2d OnSecond)
{
    public static Approach Between(in Capsule first, in Capsule second)
    {
        ReadOnlySpan<(Vector2d OnFirst, Vector2d OnSecond)> candidates =
        [
            (first.From, Nearest(first.From, second)),
            (first.To, Nearest(first.To, second)),
            (Nearest(second.From, first), second.From),
            (Nearest(second.To, first), second.To),
        ];
        var (best, least) = (candidates[0], double.PositiveInfinity);
        foreach (var candidate in candidates)
        {
            var apart = candidate.OnFirst - candidate.OnSecond;
            if (apart.Dot(apart) < least)
            {
                (best, least) = (candidate, apart.Dot(apart));
            }
        }

        double distance = (Pieces.Cross(first.From, first.To, second.From, second.To) ? -1 : 1) * Math.Sqrt(least);
        var direction = distance == 0 ? default : (best.OnFirst - best.OnSecond) / distance;
        return new(distance - first.Radius - second.Radius, direction, best.OnFirst, best.OnSecond);

        static Vector2d Nearest(Vector2d point, in Capsule on) =>
            on.From + Pieces.Nearest(point, on.From, on.To) * (on.To - on.From);
    }
}
