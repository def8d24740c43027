namespace Jerboa.Checking;

/// <summary>The first or the last instant of a phase, read off the end control points.</summary>
internal readonly record struct Boundary(Phase Phase, Index ControlPoint)
{
    public Pose Pose => new(Value(Phase.Body.X), Value(Phase.Body.Z), Value(Phase.Body.Pitch));

    public Coordinates Rates => Derivatives(1);

    public Coordinates Accelerations => Derivatives(2);

    public static Boundary StartOf(Phase phase) => new(phase, 0);

    public static Boundary EndOf(Phase phase) => new(phase, ^1);

    /// <summary>A time derivative of a curve that lasts a duration [s], at its first or last control point.</summary>
    public static double Derivative(Bezier curve, int order, double duration, Index controlPoint)
    {
        Span<double> buffer = stackalloc double[curve.Degree + 1];
        scoped var points = curve.Coefficients;
        for (int i = 0; i < order; i++)
        {
            points = Bernstein.Derivative(points, duration, buffer);
        }

        return points[controlPoint];
    }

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

    /// <summary>Those of a leg that has no curves count as zero.</summary>
    private Coordinates Derivatives(int order)
    {
        var (x, z, pitch) = Phase.Body;
        var torso = new Planar(Derivative(x, order), Derivative(z, order), Derivative(pitch, order));
        return new(torso, Derivatives(Leg.Back, order), Derivatives(Leg.Front, order));
    }

    private HipKnee Derivatives(Leg leg, int order) =>
        Phase.JointsOf(leg) is var (hip, knee) ? new(Derivative(hip, order), Derivative(knee, order)) : default;

    private double Value(Bezier curve) => curve.Coefficients[ControlPoint];

    private double Derivative(Bezier curve, int order) => Derivative(curve, order, Phase.Duration, ControlPoint);
}
