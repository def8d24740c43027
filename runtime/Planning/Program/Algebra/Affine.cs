namespace Jerboa.Planning.Program;

/// <summary>A constant plus a weighted sum of a program's continuous variables.</summary>
internal sealed class Affine
{
    private readonly double[] weights;

    private Affine(double[] weights, double constant) => (this.weights, Constant) = (weights, constant);

    public double Constant { get; }

    /// <summary>The weight of each variable; those past the end have none.</summary>
    public ReadOnlySpan<double> Weights => weights;

    public static implicit operator Affine(double constant) => new([], constant);

    public static Affine operator +(Affine a, Affine b) => a.Plus(1, b);

    public static Affine operator -(Affine a, Affine b) => a.Plus(-1, b);

    public static Affine operator *(double k, Affine a) => ((Affine)0).Plus(k, a);

    public static Affine Variable(int index)
    {
        var weights = new double[index + 1];
        weights[index] = 1;
        return new(weights, 0);
    }

    /// <summary>This plus k times another.</summary>
    public Affine Plus(double k, Affine other)
    {
        if (k == 0)
        {
            return this;
        }

        var sum = new double[Math.Max(weights.Length, other.weights.Length)];
        weights.CopyTo(sum, 0);
        for (int i = 0; i < other.weights.Length; i++)
        {
            sum[i] += k * other.weights[i];
        }

        return new(sum, Constant + k * other.Constant);
    }

    public double At(ReadOnlySpan<double> values)
    {
        double sum = Constant;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * values[i];
        }

        return sum;
    }
}

/// <summary>A pose, twist, acceleration or wrench whose parts are affine in the variables.</summary>
internal sealed record Spatial(Affine X, Affine Z, Affine Pitch)
{
    public static Spatial Zero { get; } = new(0, 0, 0);

    /// <summary>This plus k times another.</summary>
    public Spatial Plus(double k, Spatial other) => new(X.Plus(k, other.X), Z.Plus(k, other.Z), Pitch.Plus(k, other.Pitch));

    /// <summary>The x and z parts turned about +y [rad], as by <see cref="Vector2d.Rotated"/>.</summary>
    public Spatial Rotated(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return angle == 0 ? this : new((cos * X).Plus(sin, Z), (cos * Z).Plus(-sin, X), Pitch);
    }
}
