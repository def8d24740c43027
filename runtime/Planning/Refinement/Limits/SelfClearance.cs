using System.Runtime.CompilerServices;

namespace Jerboa.Planning.Refinement;

/// <summary>Keeps the robot's shapes apart. For massless legs, which are lines that may cross, that is only a wish.</summary>
[SkipLocalsInit]
internal static class SelfClearance
{
    /// <summary>
    /// This share of the clearance is always kept: two legs pass each other too fast for instants to show a graze.
    /// </summary>
    private const double NeverSpent = 0.1;

    public static void Add(Instant at)
    {
        var context = at.Phase.Context;
        bool massless = context.Model.IsMassless;
        if (massless && !(at.Evaluation.Recording && at.Node.Weight > 0))
        {
            return;
        }

        var (placed, boxes) = (at.Shapes.Capsules, at.Shapes.Boxes);
        double widest = context.Reserve.Clearance + (at.Evaluation.Recording ? 2 * Preferences.SelfRoom * context.Length : 0);
        foreach (var (first, second) in context.Outline.Pairs)
        {
            if (boxes[first].GapTo(boxes[second]) <= widest
                && Between(placed[first], placed[second]) is var approach && approach.Gap <= widest)
            {
                KeepApart(at, first, second, approach);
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

    private static void KeepApart(Instant at, int one, int other, in Approach approach)
    {
        var context = at.Phase.Context;
        Link first = context.Model.Shapes[one].Link, second = context.Model.Shapes[other].Link;
        double scale = 1 / context.DistanceScale, room = scale * Preferences.SelfRoom * context.Length;
        var gap = at[first].Along(approach.Direction, approach.OnFirst) - at[second].Along(approach.Direction, approach.OnSecond);
        var depth = gap.Apply(-scale * approach.Gap, -scale);
        if (context.Model.IsMassless)
        {
            at.Wish(depth, room, Preferences.Crossing * at.Node.Weight);
        }
        else
        {
            var excess = depth + scale * context.Reserve.Clearance * ((1 - NeverSpent) * at.Kept + NeverSpent);
            at.Limit(Bound.SelfClearance, default, Row.KeyOf(Row.KeyOf(-1, one), other), excess, room, Preferences.SelfClearance);
            LandingRoom.Wish(at, depth, scale * LandingRoom.Self * context.Length);
        }
    }

    /// <summary>
    /// The gap [m], the direction in which moving the first shape widens it, and the points of the axes that decide.
    /// </summary>
    internal readonly record struct Approach(double Gap, Vector2d Direction, Vector2d OnFirst, Vector2d OnSecond);
}
