namespace Jerboa.Planning.Refinement;

/// <summary>
/// The share of the reserve that a motion spends: an unknown, priced so that it stays zero unless a limit needs it.
/// </summary>
internal static class Spending
{
    /// <summary>The size of a large change in it.</summary>
    private const double Large = 3;

    /// <summary>Scale the limits that no more than all of it is spent, and no less than none.</summary>
    private const double SpendingScale = 0.5, SavingScale = 10;

    public static Differentiable Ask(Evaluation evaluation, double guess)
    {
        var spent = evaluation.Unknown(guess, Large);
        evaluation.Limit(SpendingScale * (spent - 1), new Limit(Bound.Method));
        evaluation.Limit(-SavingScale * spent, new Limit(Bound.Method));
        evaluation.Cost(spent + Preferences.SpendOffset, Preferences.Spend);
        return spent;
    }

    /// <summary>A share within the solver's margin is none.</summary>
    public static double Counted(double share) => share < Limit.Margin ? 0 : Math.Min(1, share);
}
