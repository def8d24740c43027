using Jerboa.Planning.Courses;

namespace Jerboa.Planning.Diagnosis;

/// <summary>
/// The least that must be taken off a barrier: with so much off there is a plan, and with one step less there is none.
/// </summary>
/// <param name="Amount">[m]</param>
/// <param name="Nearest">The search that failed with one step less.</param>
internal sealed record Shortfall(double Amount, SearchResult Nearest)
{
    /// <summary>A step is 0.02 m: about what the reserve of clearance and the error of a measured course come to.</summary>
    private const double StepsPerMetre = 50;

    /// <summary>By bisection on whole searches. Null when there is no plan even without the barrier, or no time.</summary>
    /// <param name="barrier">What to ease.</param>
    /// <param name="scenario">The course.</param>
    /// <param name="failed">Its search.</param>
    /// <param name="whatIf">Searches another.</param>
    /// <param name="range">No barrier larger than this [m] is passed.</param>
    public static Shortfall? Of(Barrier barrier, Scenario scenario, SearchResult failed, WhatIf whatIf, double range)
    {
        long enough = (long)(StepsPerMetre * barrier.Size + Terrain.Seam);
        long tooLittle = (long)(StepsPerMetre * Math.Max(0, barrier.Size - range));
        if (enough == 0 || Eased(enough).Found is null)
        {
            return null;
        }

        while (enough - tooLittle > 1)
        {
            long middle = (tooLittle + enough) / 2;
            var result = Eased(middle);
            if (result.Found is null)
            {
                (tooLittle, failed) = (middle, result);
            }
            else
            {
                enough = middle;
            }
        }

        return new(enough / StepsPerMetre, failed);

        SearchResult Eased(long steps) => whatIf(barrier.Eased(scenario, steps / StepsPerMetre));
    }
}
