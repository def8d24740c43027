namespace Jerboa.Tests.Control;

/// <summary>
/// A plan in closed form that is mostly single stance: with the centre of mass over the back foot, lift the front foot,
/// balance, hop straight up, land on the one foot, balance again and put the other down.
/// </summary>
internal static class OneLeggedHop
{
    private const double Low = 0.13, Stroke = 0.05, Speed = 0.85, Balancing = 0.3, Aside = 0.04;

    private static readonly Vector2d Back = new(0, 0), Front = new(0.25, 0);

    public static Plan Plan()
    {
        var robot = Hop.Paper.Robot with { BackKnee = KneeDirection.Forward, FrontKnee = KneeDirection.Forward };
        HipKnee down = robot.Angles(Leg.Front, new(0, Low, 0), Front);
        HipKnee up = robot.Angles(Leg.Front, new(0, Low, 0), new(0.2, 0.05));
        var extended = robot.Angles(Leg.Back, new(0, Low + Stroke, 0), Back);
        double push = 3 * Stroke / Speed, flight = 2 * Speed / Robot.Gravity, high = Low + Stroke;
        Phase[] phases =
        [
            Shift(new([Aside, Aside, Aside, .. new double[7]])),
            OnBack(Balancing, new(Low), down, up),
            OnBack(push, new(Low, Low, Low, high), up, up),
            new(flight, Upright(new(high, high + Speed * flight / 2, high)), Swing(extended, extended), Swing(up, up)),
            OnBack(push, new(high, Low, Low, Low), up, up),
            OnBack(Balancing, new(Low), up, down),
            Shift(new([.. new double[7], Aside, Aside, Aside])),
        ];
        return new()
        {
            Robot = robot,
            Scenario = new() { Terrain = new([new(new(-1, 0), new(1, 0))]), StartX = 0.125, Goal = new(0.05, 0.2) },
            ArtifactHash = "",
            Formulation = Formulation.Full,
            Trajectory = new(robot, phases),
        };

        Phase Shift(Bezier x) => Phase.DoubleStance(robot, 1, new(x, new(Low), new(0.0)), Back, Front, new(0.0));

        Phase OnBack(double duration, Bezier z, HipKnee from, HipKnee to) => new(
            duration,
            Upright(z),
            new Planted(Back, new(0.0), robot.Mass * (z.Derivative(duration).Derivative(duration) + Robot.Gravity)),
            Swing(from, to));
    }

    private static BodyPath Upright(Bezier z) => new(new(0.0), z, new(0.0));

    private static Swinging Swing(HipKnee from, HipKnee to) =>
        new(new(from.Hip, from.Hip, to.Hip, to.Hip), new(from.Knee, from.Knee, to.Knee, to.Knee));
}
