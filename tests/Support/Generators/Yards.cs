namespace Jerboa.Support;

/// <summary>Courses across a walled or cluttered yard, for a Go2. Its map has 128 by 128 cells of 4 cm.</summary>
internal static class Yards
{
    /// <summary>[m]</summary>
    public const double Side = 5.02;

    /// <summary>From corner to corner, between two pillars and a box, and onto a step.</summary>
    public static Scenario Cluttered(double side = Side) => Course(
        Goal(1.8, 1.8),
        Slab(0, 0, 0, side, side),
        Slab(-0.6, -0.9, 0.8, 0.6, 0.9, foothold: false),
        Slab(1, 0.6, 0.8, 1, 0.5, yaw: -0.6, foothold: false),
        Slab(-0.8, 1, 0.15, 1, 1, yaw: 0.4),
        Slab(1.8, 1.8, 0.2, 1.1, 1.1));

    /// <summary>Round the far end of a wall, so that the search first floods the near half of the yard.</summary>
    public static Scenario Walled() =>
        Course(Goal(1.8, -1.8), Slab(0, 0, 0, Side, Side), Slab(0, -0.6, 1, 0.2, 3.8, foothold: false));

    /// <summary>To the top of a tower, which has no route.</summary>
    public static Scenario Hopeless(double side = Side) =>
        Course(Goal(1.5, 1.5), Slab(0, 0, 0, side, side), Slab(1.5, 1.5, 2, 1, 1));

    /// <summary>A level rectangle [m, rad].</summary>
    public static Platform Slab(
        double x, double y, double z, double length, double width, double yaw = 0, bool foothold = true) =>
        new(Platform.Rectangle(new(x, y, z), length, width, Basis.World.AboutZ(yaw))) { Foothold = foothold };

    /// <summary>A square of 40 cm about a place [m], on any heading.</summary>
    public static GoalArea Goal(double x, double y) => new(new(x - 0.2, x + 0.2), new(y - 0.2, y + 0.2), null);

    private static Scenario Course(GoalArea goal, params Platform[] platforms) =>
        StraightSection.Under(new(new(platforms), new(-1.8, -1.8, 0), goal));
}
