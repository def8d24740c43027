namespace Jerboa.Solvers;

/// <summary>
/// Goldfarb and Idnani's dual active-set method, for the point w of a polytope that is nearest to a given one. The caller finds a
/// broken row, and <see cref="Add"/> meets it and drops any row whose multiplier reaches zero, so the objective only rises. It
/// allocates nothing.
/// </summary>
/// <typeparam name="TRow">How the caller names a row.</typeparam>
/// <param name="capacity">The most variables.</param>
/// <param name="dependence">A normal whose free part is less than this share of its length depends on the active ones.</param>
internal unsafe class ActiveSet<TRow>(int capacity, double dependence)
{
    /// <summary>
    /// The work of <see cref="Add"/> takes so many padded rows. The normal is the first, and the move the fourth.
    /// </summary>
    public const int WorkRows = 5, MoveRow = 3;

    /// <summary>
    /// Rows over w. The first <see cref="Count"/> are the pseudoinverse of the active normals, and the rest are an orthonormal
    /// basis of the directions that those leave free.
    /// </summary>
    private readonly double[] rows = new double[capacity * Lanes.Padded(capacity)];

    private int size;
    private int stride;

    /// <summary>The objective at the point: a lower bound for the program at every step.</summary>
    public double Value { get; set; }

    /// <summary>The number of active rows.</summary>
    public int Count { get; private set; }

    public TRow[] Active { get; } = new TRow[capacity];

    public double[] Multipliers { get; } = new double[Lanes.Padded(capacity)];

    /// <summary>Goes back to the optimum of so many variables with no rows, and so sheds all rounding.</summary>
    public void Reset(int variables, double value)
    {
        (size, stride) = (variables, Lanes.Padded(variables));
        (Value, Count) = (value, 0);
        Array.Clear(rows);
        for (int i = 0; i < size; i++)
        {
            rows[i * stride + i] = 1;
        }
    }

    /// <summary>Raises the multiplier of a broken row until it is met, and makes it active.</summary>
    /// <param name="row">Its name.</param>
    /// <param name="excess">By how much it is broken.</param>
    /// <param name="cutoff">It gives up when the objective reaches this, or when the rows conflict.</param>
    /// <param name="normal">The work rows: the row's normal, and then zeros.</param>
    /// <returns>Whether it is met, its multiplier, and how many rows came or went.</returns>
    public (bool IsMet, double Multiplier, int Steps) Add(TRow row, double excess, double cutoff, double* normal)
    {
        fixed (double* basis = rows, multipliers = Multipliers)
        {
            // In the basis, the normal has a part on each active normal and a free part, whose sum is the direction.
            double* parts = normal + stride, direction = parts + stride, move = normal + MoveRow * stride;
            Lanes.Multiply(parts, basis, size, normal, stride);
            double noise = dependence * dependence * Lanes.Dot(normal, normal, stride), free = 0, multiplier = 0;
            for (int i = Count; i < size; i++)
            {
                free += parts[i] * parts[i];
                Lanes.AddScaled(direction, parts[i], basis + i * stride, stride);
            }

            for (int steps = 1; ; steps++)
            {
                var (partial, leaving) = Lanes.LeastRatio(multipliers, parts, Count);
                double full = free > noise ? excess / free : double.PositiveInfinity;

                // The gain is concave in the step, so where it is heading for the cutoff this step is long enough.
                double enough = 2 * Math.Max(cutoff - Value, 0) / excess, step = Math.Min(Math.Min(full, partial), enough);
                Lanes.AddScaled(multipliers, -step, parts, stride);
                Lanes.AddScaled(move, -step, direction, stride);
                Value += step * (excess - step * free / 2);
                excess -= step * free;
                multiplier += step;
                if (step == enough || !(Value < cutoff))
                {
                    return (false, multiplier, steps);
                }

                if (step == full)
                {
                    Activate(basis, parts, direction, free);
                    (Active[Count], multipliers[Count]) = (row, multiplier);
                    Count++;
                    return (true, multiplier, steps);
                }

                Drop(leaving, basis, parts, normal);
                free += parts[Count] * parts[Count];
                Lanes.AddScaled(direction, parts[Count], basis + Count * stride, stride);
            }
        }
    }

    protected void CopyFrom(ActiveSet<TRow> other)
    {
        (size, stride, Value, Count) = (other.size, other.stride, other.Value, other.Count);
        other.Active.AsSpan(0, Count).CopyTo(Active);
        other.Multipliers.AsSpan().CopyTo(Multipliers);
        other.rows.AsSpan().CopyTo(rows);
    }

    /// <summary>
    /// Reflects the free rows so that the first lies along the direction, then makes it the new row of the pseudoinverse.
    /// </summary>
    private void Activate(double* basis, double* parts, double* direction, double free)
    {
        double* first = basis + Count * stride;
        double length = Math.CopySign(Math.Sqrt(free), parts[Count]);
        Lanes.SetScaled(first, length, first, stride);
        Lanes.AddScaled(first, 1, direction, stride);
        double reflection = -1 / (free + length * parts[Count]);
        for (int i = Count + 1; i < size; i++)
        {
            Lanes.AddScaled(basis + i * stride, reflection * parts[i], first, stride);
        }

        Lanes.SetScaled(first, 1 / free, direction, stride);
        for (int i = 0; i < Count; i++)
        {
            Lanes.AddScaled(basis + i * stride, -parts[i], first, stride);
        }
    }

    /// <summary>Frees an active row: its row of the pseudoinverse becomes a free direction, and leaves the other rows.</summary>
    private void Drop(int leaving, double* basis, double* parts, double* normal)
    {
        int last = --Count;
        double* freed = basis + last * stride, spare = normal + 4 * stride, left = basis + leaving * stride;
        double scale = 1 / Math.Sqrt(Lanes.Dot(left, left, stride)), part = scale * parts[leaving];
        Lanes.SetScaled(spare, scale, left, stride);
        Lanes.SetScaled(left, 1, freed, stride);
        Lanes.SetScaled(freed, 1, spare, stride);
        Active[leaving] = Active[last];
        Multipliers[leaving] = Multipliers[last];
        parts[leaving] = parts[last];
        parts[last] = part;

        Lanes.Multiply(spare, basis, last, freed, stride);
        for (int i = 0; i < last; i++)
        {
            Lanes.AddScaled(basis + i * stride, -spare[i], freed, stride);
            parts[i] -= spare[i] * part;
        }
    }
}
