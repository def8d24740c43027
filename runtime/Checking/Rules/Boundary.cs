namespace Jerboa.Checking;

/// <summary>The first or the last instant of a phase, read off the end control points.</summary>
internal readonly record struct Boundary(Phase Phase, bool Last)
{
    public Pose Pose => new(Value(Phase.Body.X), Value(Phase.Body.Z), Value(Phase.Body.Pitch));

    /// <summary>Those of a leg that has no curves count as zero.</summary>
    public Coordinates Rates =>
        new(new(Rate(Phase.Body.X), Rate(Phase.Body.Z), Rate(Phase.Body.Pitch)), JointRates(Leg.Back), JointRates(Leg.Front));

    public Coordinates Posture(Robot robot) => new(Pose, Angles(robot, Leg.Back), Angles(robot, Leg.Front));

    public HipKnee Angles(Robot robot, Leg leg) => Phase.JointsOf(leg) is var (hip, knee)
        ? new(Value(hip), Value(knee))
        : robot.Angles(leg, Pose, ((Planted)Phase[leg]).Foot);

    /// <summary>The shank's angle in the world [rad].</summary>
    public double ShankAngle(Robot robot, Leg leg)
    {
        var (hip, knee) = Angles(robot, leg);
        return Pose.Pitch + hip + knee;
    }

    /// <summary>The foot's centre [m, world].</summary>
    public Vector2d Foot(Robot robot, Leg leg) =>
        Phase[leg] is Planted { Joints: null } planted ? planted.Foot : robot.Points(leg, Pose, Angles(robot, leg)).Foot;

    public Vector2d Force(Leg leg) => Phase[leg] is Planted planted ? new(Value(planted.ForceX), Value(planted.ForceZ)) : default;

    private HipKnee JointRates(Leg leg) => Phase.JointsOf(leg) is var (hip, knee) ? new(Rate(hip), Rate(knee)) : default;

    private double Value(Bezier curve) => curve.Coefficients[Last ? ^1 : 0];

    private double Rate(Bezier curve)
    {
        var points = curve.Coefficients;
        return curve.Degree == 0 ? 0 : curve.Degree * (Last ? points[^1] - points[^2] : points[1] - points[0]) / Phase.Duration;
    }
}
