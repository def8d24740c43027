namespace Jerboa.Control;

/// <summary>
/// Minimises u^T H u / 2 + g^T u over the four foot-force components, inside half-planes on each foot, by the dual active-set
/// method of Goldfarb and Idnani. In y = L^T u, where H = L L^T, that is the nearest point of a polytope. Allocates nothing.
/// </summary>
internal sealed class ForceProgram
{
    private const int Size = ForceCost.Size, MostRows = 16;

    private readonly double[] rows = new double[MostRows * Size], bounds = new double[MostRows];
    private readonly double[] multipliers = new double[Size + 1];
    private readonly int[] active = new int[Size + 1];
    private int rowCount, activeCount;

    /// <summary>Adds the limit normal . (the leg's force) &lt;= bound to the next solve.</summary>
    public void Limit(Leg leg, Vector2d normal, double bound)
    {
        var row = Row(rowCount);
        row.Clear();
        (row[2 * (int)leg], row[2 * (int)leg + 1]) = normal;
        bounds[rowCount++] = bound;
    }

    /// <summary>Solves, and forgets the limits. H is overwritten, and g is replaced by the answer.</summary>
    public PerLeg<Vector2d> Solve(Span<double> hessian, Span<double> gradient)
    {
        Dense.Factor(hessian, Size);
        for (int i = 0; i < rowCount; i++)
        {
            Dense.Forward(hessian, Row(i));
        }

        var point = gradient;
        Dense.Forward(hessian, point);
        Dense.Add(point, -2, point);
        activeCount = 0;
        for (int round = 0; round < 2 * MostRows; round++)
        {
            int worst = MostViolated(point);
            if (worst < 0 || !Enforce(worst, point))
            {
                break;
            }
        }

        rowCount = 0;
        Dense.Backward(hessian, point);
        return new(new(point[0], point[1]), new(point[2], point[3]));
    }

    private Span<double> Row(int index) => rows.AsSpan(index * Size, Size);

    private int MostViolated(ReadOnlySpan<double> point)
    {
        (int worst, double most) = (-1, 1e-7);
        for (int i = 0; i < rowCount; i++)
        {
            double distance = (Dense.Dot(Row(i), point) - bounds[i]) / Math.Sqrt(Dense.Dot(Row(i), Row(i)));
            (worst, most) = distance > most ? (i, distance) : (worst, most);
        }

        return worst;
    }

    /// <summary>
    /// Moves onto a limit along the active ones, dropping those that stop pushing. False if the limits conflict.
    /// </summary>
    private bool Enforce(int limit, Span<double> point)
    {
        Span<double> direction = stackalloc double[Size], shares = stackalloc double[Size];
        double multiplier = 0;
        while (true)
        {
            Split(Row(limit), shares[..activeCount], direction);
            double free = Dense.Dot(direction, direction);
            bool movable = activeCount < Size && free > 1e-10 * Dense.Dot(Row(limit), Row(limit));
            (double step, int blocking) =
                (movable ? (Dense.Dot(Row(limit), point) - bounds[limit]) / free : double.PositiveInfinity, -1);
            for (int i = 0; i < activeCount; i++)
            {
                (step, blocking) = shares[i] > 1e-12 && multipliers[i] / shares[i] < step
                    ? (multipliers[i] / shares[i], i)
                    : (step, blocking);
            }

            if (!double.IsFinite(step))
            {
                return false;
            }

            Dense.Add(point, -step, direction);
            Dense.Add(multipliers.AsSpan(0, activeCount), -step, shares);
            multiplier += step;
            if (blocking < 0)
            {
                (active[activeCount], multipliers[activeCount]) = (limit, multiplier);
                activeCount++;
                return true;
            }

            activeCount--;
            (active[blocking], multipliers[blocking]) = (active[activeCount], multipliers[activeCount]);
        }
    }

    /// <summary>Writes a row as shares of the active rows, plus a rest that is square to them all.</summary>
    private void Split(ReadOnlySpan<double> row, Span<double> shares, Span<double> rest)
    {
        Span<double> gram = stackalloc double[Size * Size];
        for (int i = 0; i < activeCount; i++)
        {
            shares[i] = Dense.Dot(Row(active[i]), row);
            for (int j = 0; j <= i; j++)
            {
                gram[i * activeCount + j] = Dense.Dot(Row(active[i]), Row(active[j]));
            }
        }

        Dense.Solve(gram, shares);
        row.CopyTo(rest);
        for (int i = 0; i < activeCount; i++)
        {
            Dense.Add(rest, -shares[i], Row(active[i]));
        }
    }
}
