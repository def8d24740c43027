namespace Jerboa.Planning.Refinement;

/// <summary>Keeps the robot's shapes apart. For massless legs, which are lines that may cross, that is only a wish.</summary>
internal static class SelfClearance
{
    public static void Add(Instant at)
    {
        var (context, shapes) = (at.Phase.Context, at.Phase.Model.Shapes);
        bool massless = context.Model.IsMassless;
        if (massless && !(at.Evaluation.Recording && at.Node.Weight > 0))
        {
            return;
        }

        Span<Capsule> placed = stackalloc Capsule[shapes.Length];
        for (int i = 0; i < shapes.Length; i++)
        {
            var (frame, (from, to, radius)) = (at[shapes[i].Link].Frame, shapes[i].Capsule);
            placed[i] = new(frame.ToWorld(from), frame.ToWorld(to), radius);
        }

        double scale = 1 / context.DistanceScale, room = Preferences.SelfRoom * context.Length;
        double widest = context.Reserve.Clearance + (at.Evaluation.Recording ? 2 * room : 0);
        for (int pair = 0; pair < context.Outline.Pairs.Length; pair++)
        {
            var (first, second) = context.Outline.Pairs[pair];
            if (BoxGap(placed[first], placed[second]) > widest || Between(placed[first], placed[second]) is var approach
                && approach.Gap > widest)
            {
                continue;
            }

            var gap = at[shapes[first].Link].Along(approach.Direction, approach.OnFirst)
                - at[shapes[second].Link].Along(approach.Direction, approach.OnSecond);
            var depth = gap.Apply(-scale * approach.Gap, -scale);
            if (massless)
            {
                at.Evaluation.Wish(at.Expand(depth + scale * room), Preferences.Crossing * at.Node.Weight);
            }
            else
            {
                at.Limit(depth + scale * context.Reserve.Clearance * at.Kept, scale * room, Preferences.SelfClearance);
                LandingRoom.Wish(at, depth, scale * LandingRoom.Self * context.Length);
            }
        }
    }

    /// <summary>
    /// The gap between two capsules. When their axes cross, it is less the shortest move of an end that parts them.
    /// </summary>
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

    /// <summary>A quick lower bound on the gap [m].</summary>
    private static double BoxGap(in Capsule a, in Capsule b) =>
        double.MaxNative(Apart(a.From.X, a.To.X, b.From.X, b.To.X), Apart(a.From.Z, a.To.Z, b.From.Z, b.To.Z)) - a.Radius
            - b.Radius;

    private static double Apart(double a, double b, double c, double d) =>
        double.MaxNative(double.MinNative(a, b) - double.MaxNative(c, d), double.MinNative(c, d) - double.MaxNative(a, b));

    /// <summary>
    /// The gap [m], the direction in which moving the first shape widens it, and the points of the axes that decide.
    /// </summary>
    internal readonly record struct Approach(double Gap, Vector2d Direction, Vector2d OnFirst, Vector2d OnSecond);
}
