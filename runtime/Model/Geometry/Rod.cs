namespace Jerboa;

/// <summary>A capsule in space: all points within a radius of a line piece [m].</summary>
internal readonly record struct Rod(Xyz From, Xyz To, double Radius)
{
    /// <summary>The point of its axis at a share from 0 to 1.</summary>
    public Xyz At(double share) => From + share * (To - From);

    /// <summary>A capsule of a frame with these axes and this origin, in the world.</summary>
    public Rod In(in Basis axes, Xyz origin = default) => new(origin + axes.Apply(From), origin + axes.Apply(To), Radius);

    /// <summary>The nearest points of two axes, each as a share of its own (Ericson, Real-Time Collision Detection).</summary>
    public (double Own, double Other) NearestTo(in Rod other)
    {
        Xyz along = To - From, across = other.To - other.From, apart = From - other.From;
        double a = along.Dot(along), b = along.Dot(across), c = along.Dot(apart), e = across.Dot(across), f = across.Dot(apart);
        double first = Share(b * f - c * e, a * e - b * b), second = Share(b * first + f, e);
        return (Share(b * second - c, a), second);

        static double Share(double part, double whole) => whole > 0 ? Math.Clamp(part / whole, 0, 1) : 0;
    }

    /// <summary>The distance [m] between two surfaces; negative where they overlap.</summary>
    public double GapTo(in Rod other)
    {
        var (own, others) = NearestTo(other);
        return (At(own) - other.At(others)).Length - Radius - other.Radius;
    }
}
