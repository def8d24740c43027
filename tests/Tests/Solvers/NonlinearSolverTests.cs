using Jerboa.Solvers;
using Outcome = Jerboa.Solvers.Outcome;

namespace Jerboa.Tests.Solvers;

public class NonlinearSolverTests
{
    private static IEnumerable<int> Numbers => HockSchittkowski.ByNumber.Keys;

    [TestCaseSource(nameof(Numbers))]
    public void ItFindsThePublishedOptimumOfHockAndSchittkowski(int number)
    {
        var (optimum, problem) = HockSchittkowski.ByNumber[number];
        var result = (problem with { }).Solve();
        Assert.That(result.Outcome, Is.EqualTo(Outcome.Converged));
        Assert.That(result.Cost, Is.EqualTo(optimum).Within(1e-5 * (1 + optimum)));

        var x = Array.ConvertAll(((SmallProblem)result.Problem).Point, value => (Differentiable)value);
        Assert.That(problem.Limits(x).Select(limit => limit.Value), Is.All.Negative);
        Assert.That(problem.Equations(x).Select(equation => equation.Value), Is.All.InRange(-1e-8, 1e-8));
    }

    [Test]
    public void EachMultiplierIsWhatTighteningItsLimitCosts([Values(14, 21, 22, 23, 43, 65)] int number)
    {
        const double Step = 1e-3;
        var problem = HockSchittkowski.ByNumber[number].Problem with { };
        var multipliers = problem.Solve().Multipliers;
        for (int name = 0; name < problem.Limits(new Differentiable[problem.Guess.Length]).Length; name++)
        {
            double slope = (Cost(name, Step) - Cost(name, -Step)) / (2 * Step);
            Assert.That(multipliers.GetValueOrDefault(name), Is.EqualTo(slope).Within(0.01 * (0.1 + slope)), $"limit {name}");
        }

        double Cost(int name, double by) => (problem with { Limits = x => Tightened(x, name, by) }).Solve().Cost;

        Differentiable[] Tightened(Differentiable[] x, int name, double by) =>
            [.. problem.Limits(x).Select((limit, i) => i == name ? limit + by : limit)];
    }

    [Test]
    public void TwoDiscsShareAPointExactlyWhenTheyOverlapAndOtherwiseBothAreNamed([Range(1, 40)] int seed)
    {
        var random = new Random(seed);
        double first = random.Between(0.5, 2), second = random.Between(0.5, 2);
        double gap = (seed % 2 == 0 ? 1 : -1) * Math.Pow(10, random.Between(-1.5, -0.3));
        var centre = new Vector2d(first + second + gap, 0).Rotated(random.Between(0, Math.Tau));
        var problem = new SmallProblem([random.Between(-3, 3), random.Between(-3, 3)], x => [x[0] - 1, x[1] + 2])
        {
            Limits = x => [Disc(x, default, first), x[0] - 100, Disc(x, centre, second)],
        };
        var result = problem.Solve();
        Assert.That(result.Outcome, Is.EqualTo(gap < 0 ? Outcome.Converged : Outcome.Infeasible), $"gap {gap}");
        if (gap > 0)
        {
            Assert.That(result.Multipliers.Keys, Is.EquivalentTo((int[])[0, 2]));
        }

        static Differentiable Disc(Differentiable[] x, Vector2d at, double radius) =>
            (x[0] - at.X) * (x[0] - at.X) + (x[1] - at.Z) * (x[1] - at.Z) - radius * radius;
    }

    [Test]
    public void AnEquationWithNoRootIsInfeasible() => Assert.That(
        new SmallProblem([3], x => x) { Equations = x => [x[0] * x[0] + 1] }.Solve().Outcome, Is.EqualTo(Outcome.Infeasible));

    [Test]
    public void AProblemWithNoValueAtItsGuessIsInfeasible() => Assert.That(
        new SmallProblem([3], x => x) { Limits = x => [x[0] + double.NaN] }.Solve().Outcome, Is.EqualTo(Outcome.Infeasible));

    [Test]
    public void ACancelledSolveIsOutOfTime()
    {
        var solver = new NonlinearSolver(new(TimeSpan.MaxValue, new(canceled: true)));
        var problem = HockSchittkowski.ByNumber[43].Problem with { };
        Assert.That(solver.Solve(problem, SmallProblem.Exact).Outcome, Is.EqualTo(Outcome.OutOfTime));
    }

    /// <summary>Points in order, each drawn to the mirror of its place, all end at the mean.</summary>
    [Test]
    public void ItHasNoCapOnItsUnknowns()
    {
        const int Count = 600;
        var problem = new SmallProblem(new double[Count], x => [.. x.Select((value, i) => value - 1 + i / (Count - 1.0))])
        {
            Limits = x => [.. x.Zip(x.Skip(1), (before, after) => before - after)],
        };
        var result = problem.Solve();
        Assert.That(result.Outcome, Is.EqualTo(Outcome.Converged));
        Assert.That(((SmallProblem)result.Problem).Point, Is.All.EqualTo(0.5).Within(1e-3));
    }
}
