namespace Jerboa.Planning.Program;

/// <summary>The torso where one phase meets another. With no twist it is at rest, and balanced.</summary>
internal sealed record Knot(Spatial Pose, Spatial? Twist);

/// <summary>
/// The torso's path through a stance, in the frame of its foothold: a Bezier curve between two knots whose other control points
/// are variables. Its wrench is D (q'' - gravity), so unlike the paper's stance it can end at rest with no equation.
/// </summary>
internal sealed class StancePath
{
    private readonly Spatial[] points;
    private readonly Spatial[] rates;

    public StancePath(MixedIntegerProgram program, Stance stance, Knot first, Knot last, Box within)
    {
        Stance = stance;
        points = new Spatial[stance.Degree + 1];
        Spatial[] opening = Fixed(first, 1), closing = Fixed(last, -1);
        for (int i = 0, fromEnd = stance.Degree; fromEnd >= 0; i++, fromEnd--)
        {
            points[i] = opening.ElementAtOrDefault(i) ?? closing.ElementAtOrDefault(fromEnd) ?? within.Variables(program);
        }

        rates = Derivative(points);
        Accelerations = Derivative(rates);
    }

    public Stance Stance { get; }

    /// <summary>Whether nothing can be asked of its first state.</summary>
    public bool StartIsGiven { get; init; }

    /// <summary>The control points of the second derivative.</summary>
    public Spatial[] Accelerations { get; }

    public Spatial PoseAt(double s) => Spatial.OnCurve(points, s);

    public Spatial TwistAt(double s) => Spatial.OnCurve(rates, s);

    /// <summary>The path at some values of the variables, in the world, given the pose of its frame.</summary>
    public Sketch ToSketch(double[] values, Pose frame)
    {
        var world = Array.ConvertAll(points, point => frame.Position + point.At(values).Position.Rotated(frame.Pitch));
        var body = new BodyPath(
            new(Array.ConvertAll(world, point => point.X)),
            new(Array.ConvertAll(world, point => point.Z)),
            new(Array.ConvertAll(points, point => frame.Pitch + point.Pitch.At(values))));
        return new(Stance.Duration, body, default);
    }

    /// <summary>The control points that a knot fixes, from the start (+1) or the end (-1) inward.</summary>
    private Spatial[] Fixed(Knot knot, int inward) => knot.Twist is null
        ? [knot.Pose, knot.Pose, knot.Pose]
        : [knot.Pose, knot.Pose.Plus(inward * Stance.Duration / Stance.Degree, knot.Twist)];

    private Spatial[] Derivative(Spatial[] curve)
    {
        double k = (curve.Length - 1) / Stance.Duration;
        var derivative = new Spatial[curve.Length - 1];
        for (int i = 0; i < derivative.Length; i++)
        {
            derivative[i] = Spatial.Sum([-k, k], curve.AsSpan(i, 2));
        }

        return derivative;
    }
}
