using System.Diagnostics;
using Jerboa.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace Jerboa.Benchmarks;

/// <summary>The hand-written linear algebra against Math.NET, at the sizes that the planner and the controller use.</summary>
internal sealed class KernelBenchmark : IBenchmark
{
    public string Name => "kernels";

    public bool Run()
    {
        Table.Header("Work", "By hand", "Math.NET", "Ratio", "Bytes by hand", "Bytes, Math.NET");
        return Refinement(80, 300) & Tick(6);
    }

    private static bool Refinement(int size, int rows)
    {
        var jacobian = Matrix<double>.Build.Random(rows, size, seed: 1);
        double[] entries = jacobian.ToRowMajorArray(), step = new double[size];
        int[] blocks = [.. Enumerable.Range(0, size / Lanes.Width)];
        var ones = Vector<double>.Build.Dense(rows, 1);
        var (equations, cholesky) = (new NormalEquations(), new Cholesky());
        return Compare($"A refinement step: {rows} dense rows, {size} unknowns", 200, ByHand, () =>
            -jacobian.TransposeThisAndMultiply(jacobian).Cholesky().Solve(jacobian.TransposeThisAndMultiply(ones))[0]);

        double ByHand()
        {
            equations.Reset(size, 0);
            equations.Add(blocks, entries, size, ones.AsArray(), ones.AsArray());
            return cholesky.Solve(equations, step) ? step[0] : double.NaN;
        }
    }

    private static bool Tick(int size)
    {
        var matrix = Matrix<double>.Build.RandomPositiveDefinite(size, seed: 1);
        double[] entries = matrix.ToRowMajorArray(), factor = new double[size * size], vector = new double[size];
        var ones = Vector<double>.Build.Dense(size, 1);
        return Compare($"A solve in a control tick: {size} unknowns", 20_000, ByHand, () => matrix.Cholesky().Solve(ones)[0]);

        double ByHand()
        {
            entries.CopyTo(factor, 0);
            Array.Fill(vector, 1);
            Dense.Solve(factor, vector);
            return vector[0];
        }
    }

    private static bool Compare(string work, int count, Func<double> byHand, Func<double> library)
    {
        bool agree = Math.Abs(byHand() / library() - 1) < 1e-6;
        var ((ours, ourBytes), (theirs, theirBytes)) = (Cost(byHand), Cost(library));
        Table.Row(work, $"{ours:0.00} µs", $"{theirs:0.00} µs", $"{theirs / ours:0.0}", $"{ourBytes}", $"{theirBytes}");
        return agree;

        (double Microseconds, long Bytes) Cost(Func<double> call)
        {
            (long bytes, long start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
            for (int i = 0; i < count; i++)
            {
                call();
            }

            return (Stopwatch.GetElapsedTime(start).TotalMicroseconds / count,
                (GC.GetAllocatedBytesForCurrentThread() - bytes) / count);
        }
    }
}
