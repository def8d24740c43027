namespace Jerboa.Planning.Paper;

/// <summary>Joint curves for a leg in the air. The paper prescribes them and does not plan them.</summary>
internal static class PrescribedSwing
{
    /// <summary>The share of its range that a tucked leg is extended by.</summary>
    private const double TuckExtension = 0.1;

    /// <summary>Draws the foot up under the hip at once, and lowers it onto its next place at the end.</summary>
    public static Swinging Tucked(Robot robot, Leg leg, BodyPath body, Vector2d from, Vector2d to)
    {
        HipKnee start = Toward(robot, leg, body.At(0), from), end = Toward(robot, leg, body.At(1), to);
        double length = robot.LegLength.Min + TuckExtension * robot.LegLength.Width;
        var under = robot.HipPosition(leg, default) - new Vector2d(0, length);
        var tuck = robot.Angles(leg, default, under);
        return new(Curve(start.Hip, tuck.Hip, end.Hip), Curve(start.Knee, tuck.Knee, end.Knee));

        static Bezier Curve(double start, double tuck, double end) =>
            new(start, tuck, tuck, tuck, tuck, tuck, tuck, end, end, end);
    }

    /// <summary>Keeps the leg of a single stance pointing at the place that it cannot reach.</summary>
    public static Swinging Waiting(Robot robot, Leg leg, BodyPath body, Vector2d foot)
    {
        HipKnee start = Toward(robot, leg, body.At(0), foot), end = Toward(robot, leg, body.At(1), foot);
        return new(new(start.Hip, end.Hip), new(start.Knee, end.Knee));
    }

    /// <summary>The angles that bring the foot nearest to a point within the leg's range.</summary>
    private static HipKnee Toward(Robot robot, Leg leg, Pose pose, Vector2d point)
    {
        Vector2d hip = robot.HipPosition(leg, pose), reach = point - hip;
        return robot.Angles(leg, pose, hip + robot.LegLength.Clamp(reach.Length) / reach.Length * reach);
    }
}
