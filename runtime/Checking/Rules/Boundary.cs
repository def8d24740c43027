namespace Jerboa.Checking;

/// <summary>The first or the last instant of a phase, read off the end control points.</summary>
internal readonly record struct Boundary(Phase Phase, bool Last)
{
    public Pose Pose => new(Value(Phase.Body.X), Value(Phase.Body.Z), Value(Phase.Body.Pitch));

    public Twist Twist => new(Rate(Phase.Body.X), Rate(Phase.Body.Z), Rate(Phase.Body.Pitch));

    public HipKnee Angles(Robot robot, Leg leg) => Phase[leg] is Swinging swing
        ? new(Value(swing.Hip), Value(swing.Knee))
        : robot.Angles(leg, Pose, ((Planted)Phase[leg]).Foot);

    public Vector2d Foot(Robot robot, Leg leg) =>
        (Phase[leg] as Planted)?.Foot ?? robot.Points(leg, Pose, Angles(robot, leg)).Foot;

    public Vector2d Force(Leg leg) => Phase[leg] is Planted planted ? new(Value(planted.ForceX), Value(planted.ForceZ)) : default;

    private double Value(Bezier curve) => curve.Coefficients[Last ? ^1 : 0];

    private double Rate(Bezier curve)
    {
        var points = curve.Coefficients;
        return curve.Degree == 0 ? 0 : curve.Degree * (Last ? points[^1] - points[^2] : points[1] - points[0]) / Phase.Duration;
    }
}
