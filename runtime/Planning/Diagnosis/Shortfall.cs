using Jerboa.Planning.Routes;

namespace Jerboa.Planning.Diagnosis;

/// <summary>
/// How much of a barrier must go, in whole centimetres. What it gives has been planned and verified. It need not be the least: a
/// jump at the very limit takes ten times as long to refine, so it stops where the route's estimate says that the limit begins.
/// </summary>
internal sealed class Shortfall(JumpContext context, ArcEstimator arcs, WhatIf whatIf)
{
    private const double Centimetres = 100;

    /// <summary>A bisection on plans ends within this share of the robot's reach; one on the estimate, within this.</summary>
    private const double Resolution = 0.07, EstimateResolution = 0.02;

    /// <summary>A jump of up to this strain usually has a plan.</summary>
    private const double LikelyStrain = 1.1;

    /// <summary>
    /// The whole course may need more than its part did. It is tried with so many amounts, each twice as far beyond.
    /// </summary>
    private const int MostTries = 3;

    /// <summary>[m]; null when the whole course has no plan with any amount that was tried.</summary>
    /// <param name="barrier">What to ease.</param>
    /// <param name="part">The part of the course around it.</param>
    /// <param name="whole">The course.</param>
    public double? Of(Barrier barrier, Scenario part, Scenario whole)
    {
        int all = (int)Math.Min(int.MaxValue / 2, Math.Floor(Centimetres * barrier.Size + Terrain.Seam));
        if (all < 1 || Enough(barrier, part, all) is not { } enough)
        {
            return null;
        }

        for (int tries = 1; tries <= MostTries; tries++)
        {
            if (ReferenceEquals(part, whole) || Passes(barrier, whole, enough))
            {
                return enough / Centimetres;
            }

            enough = Math.Min(all, enough + (Step(Resolution) << tries));
        }

        return null;
    }

    /// <summary>The least amount that passes, within a step, between one that does not and one that is taken to.</summary>
    private static int Bisect(int tooLittle, int enough, int step, Func<int, bool> passes)
    {
        while (enough - tooLittle > step)
        {
            int middle = (tooLittle + enough) / 2;
            if (passes(middle))
            {
                enough = middle;
            }
            else
            {
                tooLittle = middle;
            }
        }

        return enough;
    }

    /// <summary>An amount [cm] that leaves a plan: the estimate if that does, or else one from a bisection on plans.</summary>
    private int? Enough(Barrier barrier, Scenario scenario, int all)
    {
        int tooLittle = Math.Max(0, all - (int)(Centimetres * Math.Min(barrier.Size, arcs.Range)));
        int estimate = Bisect(tooLittle, all, Step(EstimateResolution), IsLikely);
        if (estimate < all)
        {
            if (Passes(barrier, scenario, estimate))
            {
                return estimate;
            }

            tooLittle = estimate;
        }

        return Passes(barrier, scenario, all)
            ? Bisect(tooLittle, all, Step(Resolution), by => Passes(barrier, scenario, by))
            : null;

        bool IsLikely(int by) => whatIf.StrainOf(barrier.Eased(scenario, by / Centimetres)) <= LikelyStrain;
    }

    /// <summary>A share of the robot's reach [cm].</summary>
    private int Step(double share) => Math.Max(1, (int)(Centimetres * share * (arcs.Height + context.Length)));

    private bool Passes(Barrier barrier, Scenario scenario, int by) => whatIf.Solves(barrier.Eased(scenario, by / Centimetres));
}
