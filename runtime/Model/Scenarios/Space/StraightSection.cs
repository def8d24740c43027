namespace Jerboa;

/// <summary>A scenario in space as a planar one, along the start's heading and in the start's frame.</summary>
internal static class StraightSection
{
    /// <summary>Half the length [m] of the ground that stands for a section which has not been cut for a robot.</summary>
    private const double Stub = 0.01;

    /// <summary>Only the height under the start, which is no foothold.</summary>
    public static Scenario Under(ScenarioSpace space)
    {
        double height = space.Ground.At(space.Start.X, space.Start.Y)?.HeightAt(space.Start.X, space.Start.Y) ?? 0;
        var ground = new Segment(new(-Stub, height), new(Stub, height), Foothold: false);
        return new() { Terrain = new([ground]), StartX = 0, Goal = default, Space = space };
    }

    /// <summary>
    /// The task for jumps that keep left and right alike. Null if the start's heading does not lead through the goal, or if the
    /// start, or all of the goal on that line, has no symmetric stance.
    /// </summary>
    public static Scenario? Of(Scenario spatial, Robot robot)
    {
        var space = spatial.Space ?? throw new ArgumentException("The scenario is planar already.", nameof(spatial));
        var corridor = Corridor.Of(robot);
        if (GoalAlong(space, corridor.Drift) is not { } goal
            || new CorridorProfile(space.Ground, space.Start, corridor).Segments() is not [var first, ..] ground)
        {
            return null;
        }

        // A goal with no range of y may run on for ever.
        goal = Common(goal, new(first.From.X, ground[^1].To.X));
        var section = spatial with { Terrain = new(ground), StartX = 0, Goal = goal };
        var halfWidth = new Interval(robot.NarrowestStance / 2, robot.BodyLength / 2);
        var atStart = robot.Body is null ? halfWidth : halfWidth with { Min = halfWidth.Max };
        return goal.Width >= 0 && section.HasRoom(default, atStart) && section.HasRoom(goal, halfWidth) ? section : null;
    }

    /// <summary>The distances along the start's heading [m] at which the goal holds the line, with room to each side.</summary>
    private static Interval? GoalAlong(ScenarioSpace space, double room)
    {
        var (_, start, goal) = space;
        var (sin, cos) = Math.SinCos(start.Yaw);
        var along = Common(Crossing(goal.X, start.X, cos, room * sin), Crossing(goal.Y, start.Y, sin, room * cos));
        return goal.RoomOf(start).Heading >= -Terrain.Seam && along.Width >= 0 ? along : null;
    }

    /// <summary>
    /// The s for which from + s rate lies in a range, less a margin at each end. A narrow range keeps its middle half.
    /// </summary>
    private static Interval Crossing(Interval? range, double from, double rate, double margin)
    {
        if (range is not { } given)
        {
            return Capsule.Everywhere;
        }

        double inset = Math.Min(Math.Abs(margin), given.Width / 4);
        double least = given.Min + inset - from, most = given.Max - inset - from;
        if (Math.Abs(rate) > Terrain.Seam)
        {
            return new(Math.Min(least / rate, most / rate), Math.Max(least / rate, most / rate));
        }

        return least <= Terrain.Seam && most >= -Terrain.Seam ? Capsule.Everywhere : new(1, -1);
    }

    /// <summary>Of negative width if two ranges do not meet.</summary>
    private static Interval Common(Interval one, Interval other) =>
        new(Math.Max(one.Min, other.Min), Math.Min(one.Max, other.Max));
}
