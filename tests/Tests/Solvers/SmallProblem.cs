using Jerboa.Solvers;

namespace Jerboa.Tests.Solvers;

/// <summary>
/// The least sum of squares under limits g &lt;= 0 and equations, with no mesh. Each limit is named by its index.
/// </summary>
internal sealed record SmallProblem(double[] Guess, SmallProblem.Functions Residuals) : IProblem
{
    public delegate Differentiable[] Functions(Differentiable[] x);

    /// <summary>Six digits, where a jump needs two.</summary>
    public static NonlinearSettings Exact { get; } = new(Margin: 1e-6, Tolerance: 1e-7, Ceiling: 1e3, FirstPenalty: 10);

    public Functions Limits { get; init; } = _ => [];

    public Functions Equations { get; init; } = _ => [];

    /// <summary>The unknowns in the last evaluation.</summary>
    public double[] Point { get; private set; } = [];

    public NonlinearResult Solve() => new NonlinearSolver(new(TimeSpan.MaxValue, default)).Solve(this, Exact);

    public void Evaluate(Evaluation evaluation)
    {
        var x = Array.ConvertAll(Guess, guess => evaluation.Unknown(guess, 1));
        Point = Array.ConvertAll(x, unknown => unknown.Value);
        Array.ForEach(Residuals(x), residual => evaluation.Cost(residual, 1));
        Array.ForEach(Equations(x), evaluation.Equation);
        foreach (var (name, limit) in Limits(x).Index())
        {
            evaluation.Limit(limit, name);
        }
    }

    public (IProblem Finer, bool Holds) Inspect(Evaluation evaluation)
    {
        Evaluate(evaluation);
        return (this with { Guess = Point }, true);
    }
}
