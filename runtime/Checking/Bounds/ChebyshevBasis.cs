using System.Runtime.Intrinsics;

namespace Jerboa.Checking;

/// <summary>
/// Polynomials on u in [-1, 1] as spans of Chebyshev coefficients. Every T_k stays within 1 of zero, so dropping a term
/// costs at most its coefficient. Spans are padded with zeros to a whole number of vectors.
/// </summary>
internal static class ChebyshevBasis
{
    private const int Lanes = 4;

    /// <summary>Row k is T_k((u + 1) / 2): the second half of T_k.</summary>
    private static readonly double[][] SecondHalves = BuildSecondHalves();

    /// <summary>By degree, row i is the Bernstein polynomial i.</summary>
    private static readonly double[][]?[] Bases = new double[Bezier.MaxDegree + 1][][];

    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    /// <summary>Writes the polynomial that has these Bernstein coefficients on s = (u + 1) / 2.</summary>
    public static void FromBernstein(ReadOnlySpan<double> points, Span<double> terms)
    {
        double[][] basis = Basis(points.Length - 1);
        terms.Clear();
        for (int i = 0; i < points.Length; i++)
        {
            Add(terms, points[i], basis[i]);
        }
    }

    /// <summary>Writes the first half of a polynomial of some length, and turns the polynomial into its second half.</summary>
    public static void Halve(Span<double> terms, int length, Span<double> first)
    {
        // T_k is even or odd with k, so the two halves are the sum and the mirrored difference of the same two parts.
        var mirror = Vector256.Create(1.0, -1, 1, -1);
        for (int j = 0; j < length; j += Lanes)
        {
            Vector256<double> even = default, odd = default;
            for (int k = j; k < length; k += 2)
            {
                even += terms[k] * Vector256.Create(SecondHalves[k], j);
                odd += terms[k + 1] * Vector256.Create(SecondHalves[k + 1], j);
            }

            (even + odd).CopyTo(terms[j..]);
            (mirror * (even - odd)).CopyTo(first[j..]);
        }
    }

    private static void Add(Span<double> sum, double k, double[] row)
    {
        for (int j = 0; j < row.Length; j += Lanes)
        {
            (Vector256.Create<double>(sum[j..]) + k * Vector256.Create(row, j)).CopyTo(sum[j..]);
        }
    }

    /// <summary>sum += (constant + slope u) terms, by u T_k = (T_(k+1) + T_|k-1|) / 2.</summary>
    private static void AddTimesLine(double[] sum, double constant, double slope, ReadOnlySpan<double> terms)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            sum[k] += constant * terms[k];
            sum[k + 1] += 0.5 * slope * terms[k];
            sum[Math.Abs(k - 1)] += 0.5 * slope * terms[k];
        }
    }

    /// <summary>T_(k+1)(v) = 2 v T_k(v) - T_(k-1)(v), with 2 v = 1 + u.</summary>
    private static double[][] BuildSecondHalves()
    {
        var rows = new double[Padded(Bezier.MaxDegree + 1)][];
        rows[0] = [1, 0, 0, 0];
        rows[1] = [0.5, 0.5, 0, 0];
        for (int k = 2; k < rows.Length; k++)
        {
            rows[k] = new double[Padded(k + 1)];
            AddTimesLine(rows[k], 1, 1, rows[k - 1].AsSpan(0, k));
            Add(rows[k], -1, rows[k - 2]);
        }

        return rows;
    }

    /// <summary>B_i of a degree is (1 - s) B_i + s B_(i-1) of the degree below.</summary>
    private static double[][] Basis(int degree)
    {
        if (degree == 0)
        {
            return [[1, 0, 0, 0]];
        }

        if (Volatile.Read(ref Bases[degree]) is not { } rows)
        {
            double[][] below = Basis(degree - 1);
            rows = new double[degree + 1][];
            rows[0] = new double[Padded(degree + 1)];
            for (int i = 0; i < degree; i++)
            {
                rows[i + 1] = new double[Padded(degree + 1)];
                AddTimesLine(rows[i], 0.5, -0.5, below[i].AsSpan(0, degree));
                AddTimesLine(rows[i + 1], 0.5, 0.5, below[i].AsSpan(0, degree));
            }

            Volatile.Write(ref Bases[degree], rows);
        }

        return rows;
    }
}
