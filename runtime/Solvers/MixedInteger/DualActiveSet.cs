namespace Jerboa.Solvers;

/// <summary>How the solution of a relaxation ended.</summary>
internal enum Verdict
{
    /// <summary>The point meets every row, at an objective below the cutoff.</summary>
    Solved,

    /// <summary>No point below the cutoff meets the rows, by a certificate that was checked.</summary>
    Pruned,

    /// <summary>Rounding spoiled the answer: nothing is known.</summary>
    Failed,
}

/// <summary>
/// Goldfarb and Idnani's dual active-set method. It adds the most violated row and drops any whose multiplier reaches zero, so
/// the objective only rises. With a linear objective every direction is soon blocked, and its steps are the dual simplex
/// method's. It allocates nothing.
/// </summary>
internal sealed unsafe class DualActiveSet(LeastDistanceForm form, PackedRegion[] roots)
{
    /// <summary>A row is met when it is broken by no more than this, in its units.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>A normal whose free part is less than this share of its length depends on the active ones.</summary>
    private const double Dependence = 1e-11;

    /// <summary>A solve that adds more rows than this for each variable is cycling.</summary>
    private const int MostRowsPerVariable = 50;

    private readonly int size = form.Size, stride = form.Stride;
    private readonly double[] scratch = new double[5 * form.Stride];
    private readonly BlockedMatrix coordinates = new(form.Map, form.Stride);

    /// <summary>How many rows it has added or dropped, in all.</summary>
    public long Steps { get; private set; }

    /// <summary>Solves a relaxation from the state that it is in, or stops once its bound reaches a cutoff.</summary>
    public Verdict Solve(Relaxation state, double cutoff)
    {
        for (int step = 0; step < MostRowsPerVariable * size; step++)
        {
            if (!MostViolated(state, out var row))
            {
                return state.Value < cutoff ? Verdict.Solved : Certify(Bound(state), cutoff);
            }

            if (Add(state, row, cutoff) is not Verdict.Solved and var verdict)
            {
                return verdict;
            }
        }

        return Verdict.Failed;
    }

    /// <summary>The lower bound that a state's multipliers prove.</summary>
    public double Bound(Relaxation state) => Bound(state, default, 0);

    private static Verdict Certify(double bound, double cutoff) =>
        bound >= cutoff - LeastDistanceForm.Pull ? Verdict.Pruned : Verdict.Failed;

    /// <summary>
    /// Weak duality from the rows themselves, which trusts nothing that was updated step by step: for multipliers u >= 0 the
    /// objective is at least Floor + sum of u (row's excess at rest) - |sum of u normal|^2 / 2.
    /// </summary>
    private double Bound(Relaxation state, Inequality entering, double multiplier)
    {
        fixed (double* pull = scratch, map = form.Map)
        {
            new Span<double>(pull, stride).Clear();
            double bound = form.Floor;
            for (int i = 0; i <= state.Count; i++)
            {
                var (row, weight) = i < state.Count
                    ? (state.Active[i], Math.Max(state.Multipliers[i], 0))
                    : (entering, multiplier);
                bound += weight * row.Excess(form.Rest);
                AddNormal(pull, weight, row, map);
            }

            return bound - Lanes.Dot(pull, pull, stride) / 2;
        }
    }

    private void AddNormal(double* target, double weight, in Inequality row, double* map)
    {
        double* u = map + row.U * stride, v = map + row.V * stride, w = map + row.W * stride;
        Lanes.AddThree(target, weight * row.A, u, weight * row.B, v, weight * row.C, w, stride);
        if (row.Scale != FaceSet.Unscaled)
        {
            Lanes.AddScaled(target, -weight * row.D, map + row.Scale * stride, stride);
        }
    }

    private bool MostViolated(Relaxation state, out Inequality row)
    {
        double worst = Tolerance;
        int coordinate = -1, choice = -1;
        int[] nodes = state.Nodes, offsets = form.Offsets;
        fixed (double* y = state.Point)
        {
            for (int i = 0, end = size + form.Constraints; i < end; i++)
            {
                double excess = i < size ? Math.Abs(y[i]) - 1 : y[i];
                if (excess > worst)
                {
                    (worst, coordinate) = (excess, i);
                }
            }

            for (int i = 0; i < nodes.Length; i++)
            {
                double excess = roots[i][nodes[i]].Excess(y + offsets[i]);
                if (excess > worst)
                {
                    (worst, choice) = (excess, i);
                }
            }

            row = default;
            if (choice >= 0)
            {
                row = roots[choice][nodes[choice]].Face(state.Point, offsets[choice], worst);
            }
            else if (coordinate >= 0)
            {
                // A variable's range is |y| <= 1, and a constraint is y <= 0.
                row = new(coordinate, 0, 0, Math.CopySign(1, y[coordinate]), 0, 0, coordinate < size ? 1 : 0);
            }
        }

        return worst > Tolerance;
    }

    /// <summary>Raises the multiplier of a violated row until it is met, and makes it active.</summary>
    private Verdict Add(Relaxation state, Inequality row, double cutoff)
    {
        fixed (double* normal = scratch, map = form.Map, basis = state.Basis, multipliers = state.Multipliers, y = state.Point)
        {
            // In the basis, the normal has a part on each active normal and a free part, whose sum is the direction.
            double* parts = normal + stride, direction = parts + stride, move = direction + stride;
            new Span<double>(normal, 4 * stride).Clear();
            AddNormal(normal, 1, row, map);
            Lanes.Multiply(parts, basis, size, normal, stride);
            double noise = Dependence * Dependence * Lanes.Dot(normal, normal, stride), free = 0;
            for (int i = state.Count; i < size; i++)
            {
                free += parts[i] * parts[i];
                Lanes.AddScaled(direction, parts[i], basis + i * stride, stride);
            }

            double excess = row.Excess(state.Point), multiplier = 0;
            while (true)
            {
                Steps++;
                var (partial, leaving) = Lanes.LeastRatio(multipliers, parts, state.Count);
                double full = free > noise ? excess / free : double.PositiveInfinity;

                // The gain is concave in the step, so where it is heading for the cutoff this step is long enough.
                double enough = 2 * Math.Max(cutoff - state.Value, 0) / excess, step = Math.Min(Math.Min(full, partial), enough);
                Lanes.AddScaled(multipliers, -step, parts, stride);
                Lanes.AddScaled(move, -step, direction, stride);
                state.Value += step * (excess - step * free / 2);
                excess -= step * free;
                multiplier += step;
                if (step == enough || !(state.Value < cutoff))
                {
                    return Certify(Bound(state, row, multiplier), cutoff);
                }

                if (step == full)
                {
                    Activate(state, basis, parts, direction, free);
                    (state.Active[state.Count], multipliers[state.Count]) = (row, multiplier);
                    state.Count++;
                    break;
                }

                Drop(state, leaving, basis, parts, normal);
                free += parts[state.Count] * parts[state.Count];
                Lanes.AddScaled(direction, parts[state.Count], basis + state.Count * stride, stride);
            }

            coordinates.AddProduct(y, move);
            return Verdict.Solved;
        }
    }

    /// <summary>
    /// Reflects the free rows so that the first lies along the direction, then makes it the new row of the pseudoinverse.
    /// </summary>
    private void Activate(Relaxation state, double* basis, double* parts, double* direction, double free)
    {
        double* first = basis + state.Count * stride;
        double length = Math.CopySign(Math.Sqrt(free), parts[state.Count]);
        Lanes.SetScaled(first, length, first, stride);
        Lanes.AddScaled(first, 1, direction, stride);
        double reflection = -1 / (free + length * parts[state.Count]);
        for (int i = state.Count + 1; i < size; i++)
        {
            Lanes.AddScaled(basis + i * stride, reflection * parts[i], first, stride);
        }

        Lanes.SetScaled(first, 1 / free, direction, stride);
        for (int i = 0; i < state.Count; i++)
        {
            Lanes.AddScaled(basis + i * stride, -parts[i], first, stride);
        }
    }

    /// <summary>Frees an active row: its row of the pseudoinverse becomes a free direction, and leaves the other rows.</summary>
    private void Drop(Relaxation state, int leaving, double* basis, double* parts, double* normal)
    {
        int last = --state.Count;
        double* freed = basis + last * stride, spare = normal + 4 * stride, left = basis + leaving * stride;
        double scale = 1 / Math.Sqrt(Lanes.Dot(left, left, stride)), part = scale * parts[leaving];
        Lanes.SetScaled(spare, scale, left, stride);
        Lanes.SetScaled(left, 1, freed, stride);
        Lanes.SetScaled(freed, 1, spare, stride);
        state.Active[leaving] = state.Active[last];
        state.Multipliers[leaving] = state.Multipliers[last];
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
