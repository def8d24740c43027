namespace Jerboa.Solvers;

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

    public static Affine operator +(Affine a, double k) => new(a.weights, a.Constant + k);

    public static Affine operator -(Affine a, double k) => new(a.weights, a.Constant - k);

    public static Affine operator *(double k, Affine a) => Sum([k], [a]);

    public static Affine Variable(int index)
    {
        var weights = new double[index + 1];
        weights[index] = 1;
        return new(weights, 0);
    }

    /// <summary>The sum of some terms, each times its factor.</summary>
    public static Affine Sum(ReadOnlySpan<double> factors, ReadOnlySpan<Affine> terms)
    {
        int length = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            length = factors[k] == 0 ? length : Math.Max(length, terms[k].weights.Length);
        }

        double[] sum = length == 0 ? [] : new double[length];
        double constant = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            double[] weights = factors[k] == 0 ? [] : terms[k].weights;
            constant += factors[k] * terms[k].Constant;
            for (int i = 0; i < weights.Length; i++)
            {
                sum[i] += factors[k] * weights[i];
            }
        }

        return new(sum, constant);
    }

    /// <summary>This plus k times another.</summary>
    public Affine Plus(double k, Affine other) => k == 0 ? this : Sum([1, k], [this, other]);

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
