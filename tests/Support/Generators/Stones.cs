namespace Jerboa.Support;

/// <summary>Seeded courses of tilted stones on a winding path, which a Go2 should find ordinary.</summary>
internal static class Stones
{
    /// <summary>The start is on a level stone, and the goal is the middle of the last.</summary>
    /// <param name="seed">Of the course.</param>
    /// <param name="count">Stones after the first.</param>
    /// <param name="tilt">The most roll, and the most pitch [rad].</param>
    public static Scenario Course(int seed, int count = 2, double tilt = 0.1)
    {
        var random = new Random(seed);
        var start = new Placement(Draw(-5, 5), Draw(-5, 5), Draw(-Math.PI, Math.PI));
        var (centre, heading, side) = (start.ToWorld(default), start.Yaw, 0.8);
        List<Platform> stones = [new(Platform.Rectangle(centre, side, side, Basis.World.AboutZ(heading)))];
        for (int i = 0; i < count; i++)
        {
            double bend = Draw(-1.2, 1.2), reach = side / 2 * (Math.Abs(Math.Cos(bend)) + Math.Abs(Math.Sin(bend)));
            (heading, side) = (heading + bend, Draw(0.85, 1.1));
            var turned = Basis.World.AboutZ(heading);
            centre += turned.Apply(new(reach + Draw(0.02, 0.15) + side / 2, 0, Draw(-0.2, 0.15)));
            stones.Add(new(Platform.Rectangle(centre, side, side, turned.AboutY(Draw(-tilt, tilt)).AboutX(Draw(-tilt, tilt)))));
        }

        var goal = new GoalArea(new(centre.X - 0.22, centre.X + 0.22), new(centre.Y - 0.22, centre.Y + 0.22), null);
        return StraightSection.Under(new(new(stones), start, goal));

        double Draw(double least, double most) => least + (most - least) * random.NextDouble();
    }
}
