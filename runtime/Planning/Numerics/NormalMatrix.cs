using System.Numerics;
using System.Runtime.Intrinsics;

namespace Jerboa.Planning.Numerics;

/// <summary>damping I + sum of weight a a^T, kept up to date as rows come and go, and solved by Cholesky's method.</summary>
internal sealed class NormalMatrix
{
    private readonly double[] inversePivots = new double[Evaluation.Capacity];

    /// <summary>The first column in use in each block of rows: the factor has the same outline.</summary>
    private readonly int[] outline = new int[Evaluation.Capacity / Lanes.Width];

    private double[] sum = [];
    private double[] factor = [];
    private int size;

    public void Reset(int unknowns, double damping)
    {
        size = Lanes.Ceiling(unknowns);
        if (sum.Length < size * size)
        {
            (sum, factor) = (new double[size * size], new double[size * size]);
        }

        for (int i = 0; i < size; i++)
        {
            sum.AsSpan(i * size, Lanes.Ceiling(i + 1)).Clear();
            sum[i * size + i] = damping;
            outline[i / Lanes.Width] = Lanes.Floor(i);
        }
    }

    public unsafe void Add(in Form row, double weight)
    {
        int first = Lanes.Width * BitOperations.TrailingZeroCount(row.Blocks);
        nint stride = size;
        fixed (double* gradient = row.Gradient, matrix = sum)
        {
            double* down = gradient;
            for (ulong rows = row.Blocks; rows != 0; rows &= rows - 1, down += Lanes.Width)
            {
                int block = BitOperations.TrailingZeroCount(rows);
                outline[block] = Math.Min(outline[block], first);
                Vector256<double> a = Vector256.Create(weight * down[0]), b = Vector256.Create(weight * down[1]);
                Vector256<double> c = Vector256.Create(weight * down[2]), d = Vector256.Create(weight * down[3]);
                ulong columns = row.Blocks;
                for (double* across = gradient; across <= down; columns &= columns - 1, across += Lanes.Width)
                {
                    var entries = Vector256.Load(across);
                    double* target = matrix + Lanes.Width * (block * stride + BitOperations.TrailingZeroCount(columns));
                    (Vector256.Load(target) + a * entries).Store(target);
                    (Vector256.Load(target + stride) + b * entries).Store(target + stride);
                    (Vector256.Load(target + 2 * stride) + c * entries).Store(target + 2 * stride);
                    (Vector256.Load(target + 3 * stride) + d * entries).Store(target + 3 * stride);
                }
            }
        }
    }

    /// <summary>False when rounding has left the matrix indefinite.</summary>
    public bool Factor()
    {
        for (int i = 0; i < size; i += Lanes.Width)
        {
            if (!FactorRows(i))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces a right side with the solution, by the last factor.</summary>
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] = (vector[i] - Lanes.Dot(Below(i), vector[outline[i / Lanes.Width]..])) * inversePivots[i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] *= inversePivots[i];
            Lanes.AddScaled(vector[outline[i / Lanes.Width]..], -vector[i], Below(i));
        }
    }

    /// <summary>A row of the factor left of its diagonal, padded with zeros.</summary>
    private Span<double> Below(int row)
    {
        int from = outline[row / Lanes.Width];
        return factor.AsSpan(row * size + from, Lanes.Ceiling(row) - from);
    }

    /// <summary>Factors a block of four rows. They share each load of an earlier row.</summary>
    private unsafe bool FactorRows(int top)
    {
        int start = outline[top / Lanes.Width];
        double* dots = stackalloc double[Lanes.Width];
        fixed (double* matrix = sum, lower = factor)
        {
            for (int i = top; i < top + Lanes.Width; i++)
            {
                new Span<double>(lower + i * size + start, top + Lanes.Width - start).Clear();
            }

            for (int j = start; j < top + Lanes.Width; j++)
            {
                int from = Math.Max(start, outline[j / Lanes.Width]);
                Lanes.MultiplyFour(dots, lower + top * size + from, size, lower + j * size + from, Lanes.Ceiling(j) - from);
                if (j >= top)
                {
                    double pivot = matrix[j * size + j] - dots[j - top];
                    if (!(pivot > 0))
                    {
                        return false;
                    }

                    inversePivots[j] = 1 / Math.Sqrt(pivot);
                }

                for (int i = Math.Max(top, j + 1); i < top + Lanes.Width; i++)
                {
                    lower[i * size + j] = (matrix[i * size + j] - dots[i - top]) * inversePivots[j];
                }
            }
        }

        return true;
    }
}
