namespace Jerboa.Solvers;

internal enum RowKind
{
    /// <summary>weight r^2.</summary>
    Cost,

    /// <summary>weight max(0, r)^2: a preference for r &lt;= 0.</summary>
    Wish,

    /// <summary>penalty max(0, r)^2: a constraint, with the solver's penalty as its weight.</summary>
    Limit,

    /// <summary>penalty r^2: the constraint r = 0.</summary>
    Equation,
}

/// <summary>The weights of the constraints.</summary>
internal readonly record struct Penalty(double Limits, double Equations);

/// <summary>One term of the merit. Its gradient is in the <see cref="Jacobian"/>.</summary>
internal readonly record struct Row(double Residual, double Weight, RowKind Kind)
{
    public bool IsTwoSided => Kind is RowKind.Cost or RowKind.Equation;

    public bool Counts => Residual > 0 || IsTwoSided;

    public double WeightAt(Penalty penalty) => Kind switch
    {
        RowKind.Limit => penalty.Limits,
        RowKind.Equation => penalty.Equations,
        _ => Weight,
    };
}
