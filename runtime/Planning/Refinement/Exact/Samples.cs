namespace Jerboa.Planning.Refinement;

/// <summary>One coordinate over a phase of a duration [s], at the <see cref="Chebyshev"/> points.</summary>
internal sealed class Samples(double duration)
{
    public double[] Values { get; } = new double[Chebyshev.Count];

    public double[] Rates { get; } = new double[Chebyshev.Count];

    public double[] Accelerations { get; } = new double[Chebyshev.Count];

    public void Take(Bezier curve)
    {
        Bezier rate = curve.Derivative(duration), acceleration = rate.Derivative(duration);
        for (int i = 0; i < Chebyshev.Count; i++)
        {
            double s = Chebyshev.Points[i];
            (Values[i], Rates[i], Accelerations[i]) = (curve.At(s), rate.At(s), acceleration.At(s));
        }
    }

    /// <summary>Makes rates and values follow from the accelerations and the first state.</summary>
    public void Integrate()
    {
        Chebyshev.Integrate(Accelerations, duration, Rates[0], Rates);
        Chebyshev.Integrate(Rates, duration, Values[0], Values);
    }

    /// <summary>The curve from the first state whose acceleration is within a tolerance of these.</summary>
    public Bezier Fit(double tolerance) =>
        Chebyshev.Fit(Accelerations, tolerance).Integral(duration, Rates[0]).Integral(duration, 0) + Values[0];
}
