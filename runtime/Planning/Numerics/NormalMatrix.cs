namespace Jerboa.Planning.Numerics;

/// <summary>damping I + sum of weight a a^T, kept up to date as rows come and go, and solved by Cholesky's method.</summary>
internal sealed class NormalMatrix
{
    private const int Stride = Evaluation.Capacity;
    private readonly double[] sum = new double[Stride * Stride];
    private readonly double[] factor = new double[Stride * Stride];
    private readonly double[] inversePivots = new double[Stride];

    /// <summary>The first column in use in each row: the factor has the same outline.</summary>
    private readonly int[] outline = new int[Stride];
    private int first;
    private int past;

    public void Reset(int firstUnknown, int pastUnknown, double damping)
    {
        (first, past) = (Lanes.Floor(firstUnknown), Lanes.Ceiling(pastUnknown));
        for (int i = first; i < past; i++)
        {
            sum.AsSpan(i * Stride + first, Lanes.Ceiling(i + 1) - first).Clear();
            sum[i * Stride + i] = damping;
            outline[i] = Lanes.Floor(i);
        }
    }

    public void Add(in Form row, double weight)
    {
        var gradient = row.Gradient;
        for (int k = 0; k < gradient.Length; k++)
        {
            if (gradient[k] != 0)
            {
                int i = row.First + k;
                Lanes.AddScaled(sum.AsSpan(i * Stride + row.First), weight * gradient[k], gradient[..Lanes.Ceiling(k + 1)]);
                outline[i] = Math.Min(outline[i], row.First);
            }
        }
    }

    /// <summary>Replaces a right side with the solution. False when rounding has left the matrix indefinite.</summary>
    public bool Solve(Span<double> vector)
    {
        for (int i = first; i < past; i++)
        {
            if (!FactorRow(i))
            {
                return false;
            }

            vector[i] = (vector[i] - Lanes.Dot(Below(i, outline[i]), vector[outline[i]..])) * inversePivots[i];
        }

        for (int i = past - 1; i >= first; i--)
        {
            vector[i] *= inversePivots[i];
            Lanes.AddScaled(vector[outline[i]..], -vector[i], Below(i, outline[i]));
        }

        return true;
    }

    /// <summary>A row of the factor left of its diagonal, padded with zeros.</summary>
    private Span<double> Below(int row, int from) => factor.AsSpan(row * Stride + from, Lanes.Ceiling(row) - from);

    private bool FactorRow(int i)
    {
        var row = factor.AsSpan(i * Stride, Stride);
        Below(i, outline[i]).Clear();
        for (int j = outline[i]; j < i; j++)
        {
            int from = Math.Max(outline[i], outline[j]);
            row[j] = (sum[i * Stride + j] - Lanes.Dot(Below(j, from), row[from..])) * inversePivots[j];
        }

        double pivot = sum[i * Stride + i] - Lanes.Dot(Below(i, outline[i]), row[outline[i]..]);
        inversePivots[i] = 1 / Math.Sqrt(pivot);
        return pivot > 0;
    }
}
