namespace Jerboa.Control;

/// <summary>
/// V = e^T P e + 2 p^T e, and the steps that carry it backward in time. The error e has a pose along each axis, and then a
/// momentum along each. The linear term is itself linear in some parameters, with one p for each.
/// </summary>
internal sealed class QuadraticValue(int axes, int parameters)
{
    private readonly double[] value = new double[2 * axes * (2 * axes + parameters)];

    /// <summary>Each row holds a row of P, and then an entry of each p.</summary>
    public int Width => States + parameters;

    public ReadOnlySpan<double> MomentumRows => value.AsSpan(axes * Width);

    private int States => 2 * axes;

    public Span<double> Row(int state) => value.AsSpan(state * Width, Width);

    /// <summary>Starts afresh, with the same weights on each axis's pose, its momentum, and their product.</summary>
    public void Restart(double pose, double cross, double momentum)
    {
        Array.Clear(value);
        Penalise(pose, momentum);
        for (int axis = 0; axis < axes; axis++)
        {
            Row(axis)[axes + axis] = Row(axes + axis)[axis] = cross;
        }
    }

    /// <summary>Adds weights on the squared errors in pose and in momentum.</summary>
    public void Penalise(double pose, double momentum)
    {
        for (int axis = 0; axis < axes; axis++)
        {
            Row(axis)[axis] += pose;
            Row(axes + axis)[axes + axis] += momentum;
        }
    }

    /// <summary>Adds a weight on the square of slope . (the error in pose).</summary>
    public void Penalise(double weight, ReadOnlySpan<double> slope)
    {
        for (int axis = 0; axis < axes; axis++)
        {
            Dense.Add(Row(axis)[..axes], weight * slope[axis], slope);
        }
    }

    /// <summary>Steps back over e += parameter x d: that parameter's p += P d.</summary>
    public void Drift(int parameter, ReadOnlySpan<double> drift)
    {
        for (int state = 0; state < States; state++)
        {
            Row(state)[States + parameter] += Dense.Dot(drift, Row(state));
        }
    }

    /// <summary>Steps back over e[to] += k e[from]: P = A^T P A and p = A^T p.</summary>
    public void Couple(int to, int from, double k)
    {
        Dense.Add(Row(from), k, Row(to));
        for (int state = 0; state < States; state++)
        {
            Row(state)[from] += k * Row(state)[to];
        }
    }

    /// <summary>
    /// Steps back by h [s] over the best controls u, which change the momentum by h G u and cost h (|G u|^2 + u^T diag(own) u):
    /// V -= h Y^T S^-1 Y, with Y = G^T [P p] and S = G^T G + diag(own) + h G^T P G. G is given column by column.
    /// </summary>
    public void Control(double step, ReadOnlySpan<double> columns, ReadOnlySpan<double> own)
    {
        int size = own.Length;
        Span<double> hessian = stackalloc double[size * size], effects = stackalloc double[Width * size];
        Span<double> row = stackalloc double[Width], bent = stackalloc double[axes];
        for (int i = 0; i < size; i++)
        {
            var column = columns.Slice(i * axes, axes);
            row.Clear();
            for (int axis = 0; axis < axes; axis++)
            {
                Dense.Add(row, column[axis], Row(axes + axis));
            }

            for (int entry = 0; entry < Width; entry++)
            {
                effects[entry * size + i] = row[entry];
            }

            column.CopyTo(bent);
            Dense.Add(bent, step, row[axes..States]);
            for (int j = 0; j < size; j++)
            {
                hessian[i * size + j] = Dense.Dot(columns.Slice(j * axes, axes), bent);
            }

            hessian[i * size + i] += own[i];
        }

        Dense.Factor(hessian, size);
        for (int column = 0; column < Width; column++)
        {
            var effect = effects.Slice(column * size, size);
            Dense.Forward(hessian, effect);
            for (int state = 0; state <= Math.Min(column, States - 1); state++)
            {
                Row(state)[column] -= step * Dense.Dot(effects.Slice(state * size, size), effect);
                if (column < States)
                {
                    Row(column)[state] = Row(state)[column];
                }
            }
        }
    }
}
