namespace Jerboa.Control;

/// <summary>The landing that a plan in the paper's formulation leaves out.</summary>
internal static class Landing
{
    /// <summary>The plan's trajectory, with a stop and a rise to standing added if it ends in the air.</summary>
    public static Trajectory Completed(Plan plan)
    {
        var (robot, trajectory) = (plan.Robot, plan.Trajectory);
        var end = trajectory.At(trajectory.Duration);
        if (end.Back.Contact && end.Front.Contact)
        {
            return trajectory;
        }

        Vector2d back = Foothold(plan, robot.Foot(Leg.Back, end)), front = Foothold(plan, robot.Foot(Leg.Front, end));
        Vector2d middle = 0.5 * (back + front), along = (front - back) / (front - back).Length;
        double time = StoppingTime(robot, end, middle);
        Planar start = end.Pose, stop = start + time / 2 * (Planar)end.Twist;
        Planar standing = new(middle + new Vector2d(0, robot.LegLength.Middle), Math.Atan2(-along.Z, along.X));
        return new(robot, [
            .. trajectory.Phases,
            Stance(time, start, stop, stop),
            Stance(3 * robot.TimeScale(), stop, stop, stop, standing, standing, standing)]);

        Phase Stance(double duration, params Planar[] points)
        {
            Bezier Curve(int axis) => new([.. points.Select(point => point[axis])]);
            return Phase.DoubleStance(robot, duration, new(Curve(0), Curve(1), Curve(2)), back, front, new(0));
        }
    }

    private static Vector2d Foothold(Plan plan, Vector2d foot) =>
        plan.Scenario.Terrain.FootholdNear(foot, plan.Robot.LegLength.Max)?.PointAt(foot.X) ?? foot;

    /// <summary>An even stop that is as gentle as friction asks, within most of the legs' stroke [s].</summary>
    private static double StoppingTime(Robot robot, in Sample touchDown, Vector2d feet)
    {
        double fall = Math.Max(-touchDown.Twist.Vz, 1e-3), scale = robot.TimeScale();
        double stroke = 0.7 * (touchDown.Pose.Z - feet.Z - robot.LegLength.Min);
        double gripping = (Math.Abs(touchDown.Twist.Vx) / (0.6 * robot.Friction) - fall) / Robot.Gravity;
        return Math.Max(0.2 * scale, Math.Min(2 * stroke / fall, Math.Max(gripping, scale)));
    }
}
