using Jerboa.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace Jerboa.Tests.Solvers;

public class QuadraticProgramTests
{
    [Test]
    public void ItFindsTheBestOfEveryActiveSet([Range(1, 30)] int seed)
    {
        const int Limits = 8;
        var (random, program) = (new Random(seed), new QuadraticProgram(4, Limits));
        var root = Matrix<double>.Build.Dense(3, 4, (_, _) => Next());
        var hessian = root.TransposeThisAndMultiply(root) + 0.01 * Matrix<double>.Build.DenseIdentity(4);
        var gradient = Vector<double>.Build.Dense(4, _ => 3 * Next());
        var rows = Matrix<double>.Build.Dense(Limits, 4, (row, column) => row % 2 == column / 2 ? Next() : 0);
        var bounds = Vector<double>.Build.Dense(Limits, row => row < 4 && seed % 2 == 0 ? 0 : random.NextDouble());
        program.Begin(4);
        for (int row = 0; row < Limits; row++)
        {
            program.Limit(rows.Row(row).ToArray(), bounds[row]);
        }

        double[] found = gradient.ToArray();
        program.Solve(hessian.ToRowMajorArray(), found);
        var best = Enumerable.Range(0, 1 << Limits)
            .Select(set => Enumerable.Range(0, Limits).Where(row => (set >> row & 1) == 1).ToArray())
            .Where(active => active.CountBy(row => row % 2).All(leg => leg.Value <= 2))
            .Select(On)
            .Where(point => (rows * point - bounds).Maximum() < 1e-9)
            .MinBy(point => point * hessian * point / 2 + gradient * point)!;
        Assert.That(found, Is.EqualTo(best.ToArray()).Within(1e-6));

        double Next() => 2 * random.NextDouble() - 1;

        // The optimum with these limits met exactly, from its KKT system.
        Vector<double> On(int[] active) => Matrix<double>.Build
            .Dense(4 + active.Length, 4 + active.Length, (i, j) =>
                Math.Max(i, j) < 4 ? hessian[i, j] : Math.Min(i, j) < 4 ? rows[active[Math.Max(i, j) - 4], Math.Min(i, j)] : 0)
            .Solve(Vector<double>.Build.Dense(4 + active.Length, i => i < 4 ? -gradient[i] : bounds[active[i - 4]]))
            .SubVector(0, 4);
    }
}
