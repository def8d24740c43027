using System.Numerics;
using System.Runtime.InteropServices;

namespace Jerboa;

/// <summary>Linear algebra on a few values in spans, for code that may not allocate. Matrices are stored by rows.</summary>
internal static class Dense
{
    /// <summary>Keeps the factor real and its diagonal positive where rounding leaves a pivot that is not.</summary>
    private const double LeastPivot = 1e-300;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += k x source.</summary>
    public static void Add(Span<double> target, double k, ReadOnlySpan<double> source)
    {
        var lanes = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sourceLanes = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] += k * sourceLanes[i];
        }

        for (int i = lanes.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += k * source[i];
        }
    }

    /// <summary>matrix += k x vector vector^T.</summary>
    public static void AddSquare(Span<double> matrix, double k, ReadOnlySpan<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            Add(matrix.Slice(i * vector.Length, vector.Length), k * vector[i], vector);
        }
    }

    /// <summary>matrix += k x identity.</summary>
    public static void AddDiagonal(Span<double> matrix, int size, double k)
    {
        for (int i = 0; i < size; i++)
        {
            matrix[i * size + i] += k;
        }
    }

    /// <summary>Cholesky: replaces the lower triangle of a positive definite matrix with L, where L L^T is the matrix.</summary>
    public static void Factor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[i * size + j] - Dot(matrix.Slice(i * size, j), matrix.Slice(j * size, j));
                matrix[i * size + j] = i == j ? Math.Sqrt(Math.Max(rest, LeastPivot)) : rest / matrix[j * size + j];
            }
        }
    }

    /// <summary>Replaces a vector v with L^-1 v.</summary>
    public static void Forward(ReadOnlySpan<double> factor, Span<double> vector)
    {
        int size = vector.Length;
        for (int i = 0; i < size; i++)
        {
            vector[i] = (vector[i] - Dot(factor.Slice(i * size, i), vector)) / factor[i * size + i];
        }
    }

    /// <summary>Replaces a vector v with L^-T v.</summary>
    public static void Backward(ReadOnlySpan<double> factor, Span<double> vector)
    {
        int size = vector.Length;
        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] /= factor[i * size + i];
            Add(vector[..i], -vector[i], factor.Slice(i * size, i));
        }
    }

    /// <summary>Replaces a vector v with matrix^-1 v, and the matrix with its factor.</summary>
    public static void Solve(Span<double> matrix, Span<double> vector)
    {
        Factor(matrix, vector.Length);
        Forward(matrix, vector);
        Backward(matrix, vector);
    }
}
