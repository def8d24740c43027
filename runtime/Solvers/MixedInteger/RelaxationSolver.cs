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
/// Solves a relaxation by adding the most violated face of its regions to its <see cref="ActiveSet{TRow}"/>. With a linear
/// objective every direction is soon blocked, and the steps are the dual simplex method's.
/// </summary>
internal sealed unsafe class RelaxationSolver(LeastDistanceForm form, PackedRegion[] roots)
{
    /// <summary>A row is met when it is broken by no more than this, in its units.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>A solve that adds more rows than this for each variable is cycling.</summary>
    private const int MostRowsPerVariable = 50;

    private readonly int size = form.Size, stride = form.Stride;
    private readonly double[] scratch = new double[Relaxation.WorkRows * form.Stride];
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

    private Verdict Add(Relaxation state, Inequality row, double cutoff)
    {
        fixed (double* work = scratch, map = form.Map, y = state.Point)
        {
            Array.Clear(scratch);
            AddNormal(work, 1, row, map);
            var (isMet, multiplier, steps) = state.Add(row, row.Excess(state.Point), cutoff, work);
            Steps += steps;
            if (!isMet)
            {
                return Certify(Bound(state, row, multiplier), cutoff);
            }

            coordinates.AddProduct(y, work + Relaxation.MoveRow * stride);
            return Verdict.Solved;
        }
    }
}
