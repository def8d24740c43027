namespace Jerboa.Planning.Numerics;

/// <summary>
/// Minimises the linearised merit, sum of weight (r + a . d)^2 over the rows that count at d, plus damping |d|^2.
/// It is convex and piecewise quadratic: Newton's method with a line search settles which rows count.
/// </summary>
internal sealed class DampedStep
{
    private const int MostRounds = 12;
    private readonly NormalMatrix matrix = new();
    private readonly double[] direction = new double[Evaluation.Capacity];
    private Term[] terms = new Term[1024];

    public double[] Step { get; } = new double[Evaluation.Capacity];

    /// <summary>Finds <see cref="Step"/> and returns the merit that the linear model predicts there.</summary>
    public double Solve(Evaluation at, Penalty penalty, double damping)
    {
        var rows = at.Rows;
        terms = terms.Length < rows.Length ? new Term[2 * rows.Length] : terms;
        var model = terms.AsSpan(0, rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            model[i] = new() { Residual = row.Residual.Value, Weight = row.WeightAt(penalty), Always = row.IsTwoSided };
        }

        Array.Clear(Step);
        matrix.Reset(at.Unknowns, damping);
        double start = Merit(model), merit = start;
        for (int round = 0; round < MostRounds && FindDirection(rows, model, damping); round++)
        {
            double length = LineSearch(model, damping), before = merit;
            Lanes.AddScaled(Step, length, direction);
            foreach (ref var term in model)
            {
                term.Residual += length * term.Rate;
            }

            merit = Merit(model);
            if (length > 0.7 && (before - merit < 0.1 * (start - merit) || Math.Abs(length - 1) < 0.02))
            {
                break;
            }
        }

        return merit;
    }

    private static double Merit(Span<Term> model)
    {
        double sum = 0;
        foreach (ref var term in model)
        {
            sum += term.Always || term.Residual > 0 ? term.Weight * term.Residual * term.Residual : 0;
        }

        return sum;
    }

    private bool FindDirection(ReadOnlySpan<Row> rows, Span<Term> model, double damping)
    {
        Array.Clear(direction);
        Lanes.AddScaled(direction, -damping, Step);
        for (int i = 0; i < rows.Length; i++)
        {
            ref var term = ref model[i];
            var form = rows[i].Residual;
            bool counts = term.Always || term.Residual > 0;
            if (counts != term.InMatrix)
            {
                matrix.Add(form, counts ? term.Weight : -term.Weight);
                term.InMatrix = counts;
            }

            if (counts)
            {
                form.AddTo(direction, -term.Weight * term.Residual);
            }
        }

        if (!matrix.Factor())
        {
            return false;
        }

        matrix.Solve(direction);
        for (int i = 0; i < rows.Length; i++)
        {
            model[i].Rate = rows[i].Residual.Dot(direction);
        }

        return true;
    }

    /// <summary>
    /// Newton's method on the slope along the direction, which is piecewise linear and rising, kept in a bracket.
    /// </summary>
    private double LineSearch(Span<Term> model, double damping)
    {
        double along = damping * Lanes.Dot(Step, direction), across = damping * Lanes.Dot(direction, direction);
        (double low, double high, double length) = (0, 2, 1);
        for (int round = 0; round < 16; round++)
        {
            (double slope, double curvature) = (along + length * across, across);
            foreach (ref var term in model)
            {
                double residual = term.Residual + length * term.Rate;
                if (term.Always || residual > 0)
                {
                    slope += term.Weight * term.Rate * residual;
                    curvature += term.Weight * term.Rate * term.Rate;
                }
            }

            (low, high) = slope > 0 ? (low, length) : (length, high);
            double next = length - slope / curvature;
            if (!(Math.Abs(next - length) > 0.01 * length))
            {
                return length;
            }

            length = next > low && next < high ? next : (low + high) / 2;
        }

        return low;
    }

    private struct Term
    {
        public double Residual;
        public double Rate;
        public double Weight;
        public bool Always;
        public bool InMatrix;
    }
}
