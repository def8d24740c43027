namespace Jerboa.Control;

/// <summary>
/// Lowers a cost of a few unknowns without derivatives: tries a step each way on each, and halves it when none helps.
/// </summary>
internal static class CompassSearch
{
    private const int MostRounds = 60;

    /// <summary>The best point found, starting from zero. Unknowns should matter on a scale of about 1.</summary>
    public static double[] Minimise(int unknowns, Func<double[], double> cost)
    {
        var point = new double[unknowns];
        double best = cost(point), step = 0.4;
        for (int round = 0; round < MostRounds && step > 0.01 && best > 0; round++)
        {
            double before = best;
            for (int move = 0; move < 2 * unknowns; move++)
            {
                double old = point[move / 2];
                point[move / 2] += move % 2 == 0 ? step : -step;
                double tried = cost(point);
                (best, point[move / 2]) = tried < best ? (tried, point[move / 2]) : (best, old);
            }

            step /= best < 0.99 * before ? 1 : 2;
        }

        return point;
    }

    /// <summary>The penalty for an excess: its square if positive, else zero.</summary>
    public static double Over(double excess) => excess > 0 ? excess * excess : 0;
}
