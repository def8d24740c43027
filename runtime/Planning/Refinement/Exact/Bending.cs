namespace Jerboa.Planning.Refinement;

/// <summary>
/// Moves one end of a curve to a state, by a quintic that leaves the other end, and both accelerations, as they are.
/// </summary>
internal static class Bending
{
    /// <summary>A change that is mere rounding.</summary>
    private const double Negligible = 1e-13;

    /// <param name="curve">Over s = t / duration.</param>
    /// <param name="duration">[s]</param>
    /// <param name="value">The new first value.</param>
    /// <param name="rate">The new first rate in time; null to keep it.</param>
    public static Bezier Start(Bezier curve, double duration, double value, double? rate)
    {
        double move = value - curve.At(0), turn = duration * (rate - curve.Derivative(duration).At(0) ?? 0);
        return IsNegligible(move, turn, value) ? curve : curve + new Bezier(move, move + 0.2 * turn, move + 0.4 * turn, 0, 0, 0);
    }

    /// <inheritdoc cref="Start"/>
    public static Bezier End(Bezier curve, double duration, double value, double? rate)
    {
        double move = value - curve.At(1), turn = duration * (rate - curve.Derivative(duration).At(1) ?? 0);
        return IsNegligible(move, turn, value) ? curve : curve + new Bezier(0, 0, 0, move - 0.4 * turn, move - 0.2 * turn, move);
    }

    private static bool IsNegligible(double move, double turn, double value) =>
        Math.Abs(move) + Math.Abs(turn) <= Negligible * (1 + Math.Abs(value));
}
