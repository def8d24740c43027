namespace Jerboa.Planning.Refinement;

/// <summary>The degree of each curve that the refinement chooses.</summary>
internal static class Degrees
{
    private const int DoubleStancePath = 9;
    private const int Squeeze = 3;

    private const int SingleStancePath = 6;
    private const int SingleStancePitch = 10;
    private const int SingleStanceSwing = 5;

    /// <summary>Massless legs leave the pitch rate constant, and may start and stop at once.</summary>
    private const int MasslessFlightPitch = 1, MasslessFlightSwing = 5;

    private const int FlightPitch = 10, FlightSwing = 7;

    /// <summary>What each refinement of the mesh adds to the pitch.</summary>
    private const int PerRefinement = 4;

    /// <summary>The nearest sketch whose curves have these degrees.</summary>
    public static Sketch Fit(Sketch sketch, PlanarModel model)
    {
        var (path, pitch, swing) = sketch.FeetDown switch
        {
            2 => (DoubleStancePath, DoubleStancePath, 0),
            1 => (SingleStancePath, SingleStancePitch, SingleStanceSwing),
            _ when model.IsMassless => (Bezier.MaxDegree, MasslessFlightPitch, MasslessFlightSwing),
            _ => (Bezier.MaxDegree, FlightPitch, FlightSwing),
        };
        pitch += PerRefinement * sketch.Mesh.Refinements;
        var (x, z, _) = sketch.Body;
        var body = sketch.FeetDown == 0
            ? new BodyPath(x, z, Chebyshev.AtDegree(sketch.Body.Pitch, pitch))
            : new(Chebyshev.AtDegree(x, path), Chebyshev.AtDegree(z, path), Chebyshev.AtDegree(sketch.Body.Pitch, pitch));
        return new(sketch.Duration, body, new(Fitted(sketch.Swings.Back), Fitted(sketch.Swings.Front)))
        {
            Mesh = sketch.Mesh,
            Squeeze = Chebyshev.AtDegree(sketch.Squeeze, Squeeze),
        };

        JointPath? Fitted(JointPath? joints) =>
            joints is null ? null : new(Chebyshev.AtDegree(joints.Hip, swing), Chebyshev.AtDegree(joints.Knee, swing));
    }
}
