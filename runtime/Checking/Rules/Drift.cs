namespace Jerboa.Checking;

/// <summary>A rule on the sum of small steps over a whole plan, so that many of them cannot add up to a free ride.</summary>
internal sealed class Drift(Ledger ledger, Rule rule)
{
    /// <summary>A step under one part in this many of the sum does not move the time that is reported.</summary>
    private const double NotableParts = 1000;

    /// <summary>The share of a tolerance that looseness of the bounds may take up, over the whole plan.</summary>
    private const double LooseShare = 0.25;

    /// <summary>Halvings of a phase after which a bound on an integrand is taken as it is.</summary>
    private const int Depth = 10;

    private double sum;

    /// <summary>The error allowed in a rate that is integrated for a rule, over a duration [s].</summary>
    public static double Looseness(Rule rule, double duration) => LooseShare * RuleTerms.ToleranceOf(rule) / duration;

    /// <summary>Whether a stretch joins an integral however loose its bounds are.</summary>
    public static bool MustTake(in Stretch stretch) => stretch.Depth >= Depth || stretch.Ledger.Stopped;

    /// <summary>The sum is worst at the plan's end; the time [s] that is reported is when it last grew notably.</summary>
    public void Add(double step, double time)
    {
        sum += Math.Abs(step);
        bool notable = Math.Abs(step) >= sum / NotableParts;
        ledger.Settle(rule, null, new(Lower: -sum, Upper: notable ? -sum : 0, time), Ledger.MaxDepth);
    }
}
