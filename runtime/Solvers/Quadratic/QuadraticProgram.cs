namespace Jerboa.Solvers;

/// <summary>
/// Minimises u^T H u / 2 + g^T u inside half-spaces, all given as dense rows. In w = L^T u, where H = L L^T, that is the nearest
/// point of a polytope, which an <see cref="ActiveSet{TRow}"/> finds. Allocates nothing.
/// </summary>
internal sealed class QuadraticProgram(int mostUnknowns, int mostRows)
{
    /// <summary>A limit counts as met within this distance in w.</summary>
    private const double Feasible = 1e-7;

    /// <summary>Nothing checks the answer, so rows that nearly conflict count as a conflict, and never throw it far.</summary>
    private const double Dependence = 1e-5;

    private readonly double[] rows = new double[mostRows * mostUnknowns];
    private readonly double[] bounds = new double[mostRows], lengths = new double[mostRows];
    private readonly double[] work = new double[ActiveSet<int>.WorkRows * Lanes.Padded(mostUnknowns)];
    private readonly ActiveSet<int> active = new(mostUnknowns, Dependence);
    private int size, rowCount;

    /// <summary>Starts a program with no limits.</summary>
    public void Begin(int unknowns)
    {
        size = unknowns;
        rowCount = 0;
    }

    /// <summary>Adds the limit row . u &lt;= bound.</summary>
    public void Limit(ReadOnlySpan<double> row, double bound)
    {
        row.CopyTo(Row(rowCount));
        bounds[rowCount++] = bound;
    }

    /// <summary>Keeps row . u in a range.</summary>
    public void Limit(ReadOnlySpan<double> row, Interval range)
    {
        Limit(row, range.Max);
        Limit(row, -range.Min);
        Negate(Row(rowCount - 1));
    }

    /// <summary>Reads the lower triangle of H and overwrites it; g is replaced by the answer.</summary>
    public void Solve(Span<double> hessian, Span<double> gradient)
    {
        Dense.Factor(hessian, size);
        for (int i = 0; i < rowCount; i++)
        {
            Dense.Forward(hessian, Row(i));
            lengths[i] = Math.Sqrt(Dense.Dot(Row(i), Row(i)));
        }

        var point = gradient;
        Dense.Forward(hessian, point);
        Negate(point);
        active.Reset(size, 0);
        for (int round = 0; round < 2 * rowCount; round++)
        {
            if (MostViolated(point) is not { } worst || !Enforce(worst, point))
            {
                break;
            }
        }

        Dense.Backward(hessian, point);
    }

    private static void Negate(Span<double> vector) => Dense.Add(vector, -2, vector);

    private Span<double> Row(int index) => rows.AsSpan(index * size, size);

    private int? MostViolated(ReadOnlySpan<double> point)
    {
        int? worst = null;
        double most = Feasible;
        for (int i = 0; i < rowCount; i++)
        {
            double distance = (Dense.Dot(Row(i), point) - bounds[i]) / lengths[i];
            if (distance > most)
            {
                worst = i;
                most = distance;
            }
        }

        return worst;
    }

    /// <summary>Moves onto a limit. False if the limits conflict, and the point then stays.</summary>
    private unsafe bool Enforce(int limit, Span<double> point)
    {
        Array.Clear(work);
        Row(limit).CopyTo(work);
        fixed (double* normal = work)
        {
            if (!active.Add(limit, Dense.Dot(Row(limit), point) - bounds[limit], double.PositiveInfinity, normal).IsMet)
            {
                return false;
            }
        }

        Dense.Add(point, 1, work.AsSpan(ActiveSet<int>.MoveRow * Lanes.Padded(size), size));
        return true;
    }
}
