namespace Jerboa.Solvers;

/// <summary>
/// Minimise Cost + sum of Squares^2 over bounded variables, subject to linear constraints and one leaf of every choice.
/// It has no binaries: how to decide a choice is the solver's business. The objective is never negative.
/// </summary>
internal sealed class MixedIntegerProgram
{
    /// <summary>The least difference between objective values that matters.</summary>
    public const double AbsoluteGap = 2e-5;

    /// <summary>A solution within this share of the bound is optimal; and good enough, for a program that is rough.</summary>
    private const double ExactGap = 2e-4, RoughGap = 0.1;

    /// <summary>A range narrower than this is one value.</summary>
    private const double NoFreedom = 1e-9;

    /// <summary>The range of each variable.</summary>
    public List<Interval> Variables { get; } = [];

    /// <summary>Expressions of order one that must not be positive.</summary>
    public List<Affine> Constraints { get; } = [];

    public List<Choice> Choices { get; } = [];

    public Affine Cost { get; set; } = 0;

    public List<Affine> Squares { get; } = [];

    /// <summary>Whether every solution is optimal. The objective is then only a hint of where to look.</summary>
    public bool AnySolution { get; set; }

    /// <summary>
    /// Whether a good solution soon is worth more than the best. The choices are then listed in the order to decide them in.
    /// </summary>
    public bool IsRough { get; init; }

    public double RelativeGap => IsRough ? RoughGap : ExactGap;

    /// <summary>A bound at or above this proves that an objective value is within the gap.</summary>
    public double Cutoff(double objective) => objective - Math.Max(AbsoluteGap, RelativeGap * objective);

    /// <summary>A new variable, or a constant where the range leaves no freedom.</summary>
    public Affine Variable(Interval range)
    {
        if (range.Width < NoFreedom)
        {
            return range.Middle;
        }

        Variables.Add(range);
        return Affine.Variable(Variables.Count - 1);
    }

    /// <summary>Adds weight residual^2 to the objective.</summary>
    public void AddSquare(Affine residual, double weight) => Squares.Add(Math.Sqrt(weight) * residual);

    /// <summary>Adds a choice and returns its index.</summary>
    public int Choose(Affine[] coordinates, RegionTree regions)
    {
        Choices.Add(new(coordinates, regions));
        return Choices.Count - 1;
    }

    public double Objective(double[] values) => Cost.At(values) + Squares.Sum(term => Math.Pow(term.At(values), 2));

    /// <summary>The range of an expression over the ranges of the variables.</summary>
    public Interval Range(Affine expression)
    {
        double middle = expression.Constant, radius = 0;
        for (int i = 0; i < expression.Weights.Length; i++)
        {
            middle += expression.Weights[i] * Variables[i].Middle;
            radius += Math.Abs(expression.Weights[i]) * Variables[i].Width / 2;
        }

        return new(middle - radius, middle + radius);
    }

    /// <summary>The largest violation of a range, a constraint or a chosen leaf, from the program's own data.</summary>
    public double Violation(Solution solution)
    {
        double worst = 0;
        for (int i = 0; i < Variables.Count; i++)
        {
            worst = Math.Max(worst, Math.Abs(solution.Values[i] - Variables[i].Middle) / Variables[i].Width - 0.5);
        }

        foreach (var constraint in Constraints)
        {
            worst = Math.Max(worst, constraint.At(solution.Values));
        }

        for (int i = 0; i < Choices.Count; i++)
        {
            worst = Math.Max(worst, Choices[i].Excess(solution.Leaves[i], solution.Values));
        }

        return worst;
    }
}

/// <summary>A value for each variable and a leaf for each choice.</summary>
internal sealed record Solution(double[] Values, int[] Leaves, double Objective);

/// <summary>Why a solver stopped.</summary>
internal enum Ending
{
    /// <summary>The solution is optimal, or there is none.</summary>
    Proved,

    /// <summary>The deadline passed.</summary>
    Interrupted,

    /// <summary>Rounding left a part of the search undecided.</summary>
    Undecided,
}

/// <summary>A solver's answer: its best solution, a lower bound on the objective and the number of relaxations solved.</summary>
internal sealed record SolverResult(Ending Ending, Solution? Best, double Bound, long Nodes);
