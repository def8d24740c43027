namespace Jerboa.Checking;

/// <summary>The first or the last instant of a phase in space, read off the end control points.</summary>
internal readonly record struct SpatialBoundary(SpatialPhase Phase, Index ControlPoint)
{
    public SpatialCoordinates Posture => Derivatives(0);

    public SpatialCoordinates Rates => Derivatives(1);

    public SpatialCoordinates Accelerations => Derivatives(2);

    public static SpatialBoundary StartOf(SpatialPhase phase) => new(phase, 0);

    public static SpatialBoundary EndOf(SpatialPhase phase) => new(phase, ^1);

    /// <summary>The ground's on a planted foot [N, world].</summary>
    public Xyz Force(PlantedFoot foot) => new(Value(foot.Force.X), Value(foot.Force.Y), Value(foot.Force.Z));

    private double Value(Bezier curve) => curve.Coefficients[ControlPoint];

    private SpatialCoordinates Derivatives(int order)
    {
        SpatialCoordinates values = default;
        for (int i = 0; i < SpatialCoordinates.Count; i++)
        {
            values[i] = Boundary.Derivative(Phase.Curves[i], order, Phase.Duration, ControlPoint);
        }

        return values;
    }
}
