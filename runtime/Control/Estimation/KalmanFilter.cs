namespace Jerboa.Control;

/// <summary>A small Kalman filter that takes one scalar measurement at a time. Allocates nothing after it is made.</summary>
internal sealed class KalmanFilter(int size)
{
    private readonly double[] covariance = new double[size * size];
    private readonly double[] gain = new double[size];

    public double[] State { get; } = new double[size];

    public double Variance(int state) => covariance[state * size + state];

    /// <summary>Adds independent noise of a variance to one state.</summary>
    public void AddNoise(int state, double variance) => covariance[state * size + state] += variance;

    /// <summary>
    /// Carries the covariance through the step: state <paramref name="to"/> += k x state <paramref name="from"/>.
    /// </summary>
    public void Couple(int to, int from, double k)
    {
        Dense.Add(Row(to), k, Row(from));
        for (int i = 0; i < size; i++)
        {
            covariance[i * size + to] += k * covariance[i * size + from];
        }
    }

    /// <summary>Takes in the measurement row . state = value, which has noise of a variance.</summary>
    /// <param name="row">How the measurement depends on each state.</param>
    /// <param name="value">What was measured.</param>
    /// <param name="variance">Its noise.</param>
    /// <param name="outlier">Beyond this many standard deviations a measurement counts for less and less.</param>
    public void Measure(ReadOnlySpan<double> row, double value, double variance, double outlier = double.PositiveInfinity)
    {
        Array.Clear(gain);
        for (int i = 0; i < size; i++)
        {
            if (row[i] != 0)
            {
                Dense.Add(gain, row[i], Row(i));
            }
        }

        double innovation = value - Dense.Dot(row, State);
        double expected = variance + Dense.Dot(row, gain);
        double innovationVariance = Math.Max(expected, innovation * innovation / (outlier * outlier));
        Dense.Add(State, innovation / innovationVariance, gain);

        // Both factors get the root, so that the covariance stays symmetric to the last bit.
        double root = 1 / Math.Sqrt(innovationVariance);
        for (int i = 0; i < size; i++)
        {
            gain[i] *= root;
        }

        for (int i = 0; i < size; i++)
        {
            Dense.Add(Row(i), -gain[i], gain);
        }
    }

    /// <summary>Takes in a measurement of one state, which has noise of a variance.</summary>
    public void Measure(int state, double value, double variance)
    {
        Span<double> row = stackalloc double[size];
        row[state] = 1;
        Measure(row, value, variance);
    }

    private Span<double> Row(int state) => covariance.AsSpan(state * size, size);
}
