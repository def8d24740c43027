using Jerboa.Planning.Lookup;

namespace Jerboa.Planning.Space;

/// <summary>
/// Prices a jump in space by the planar one that is as hard, in units of one easy jump. The stored jumps give that one's strain
/// and reach. Without them, the take-off envelope does.
/// </summary>
internal sealed class JumpPrices(JumpContext context, OfflineData offline)
{
    /// <summary>
    /// A way to the side counts as so many times as far ahead, since the stance is narrow and only abduction pushes.
    /// </summary>
    private const double Sideways = 1.7;

    /// <summary>A strain of one costs this much, and it grows with this power.</summary>
    private const double StrainCost = 9, StrainPower = 4;

    /// <summary>The cost of a leg's length to the side and of a quarter turn, each of which grows with its square.</summary>
    private const double SidewaysCost = 1.5, TurnCost = 2;

    /// <summary>Sizes are rounded to so many leg lengths.</summary>
    private const double Rounding = 0.03;

    private readonly JumpLookup? lookup = offline.Jumps is { } table ? new(context, table) : null;
    private readonly Dictionary<(int Travel, int Rise), double> known = [];

    /// <summary>No jump that is worth trying travels farther [m].</summary>
    public double Range => offline.Envelope.Distance + 2 * context.Length;

    /// <summary>The travel [m] of the planar jump that stands for a move [m], along and across the mean heading.</summary>
    public static double TravelOf(double ahead, double left) => Math.CopySign(double.Hypot(ahead, Sideways * left), ahead);

    /// <summary>What leaving the plane adds, for a way to the side [m] and a turn [rad].</summary>
    public double OutOfPlane(double left, double turn) =>
        SidewaysCost * Math.Pow(left / context.Length, 2) + TurnCost * Math.Pow(turn / (Math.PI / 2), 2);

    /// <summary>For a travel and a rise [m]; infinite out of reach.</summary>
    public double InPlane(double travel, double rise)
    {
        double step = Rounding * context.Length;
        var key = ((int)Math.Round(travel / step), (int)Math.Round(rise / step));
        if (!known.TryGetValue(key, out double cost))
        {
            known[key] = cost = 1 + StrainCost * Math.Pow(StrainOf(key.Item1 * step, key.Item2 * step), StrainPower);
        }

        return cost;
    }

    private double StrainOf(double travel, double rise)
    {
        Site from = SiteAt(0, 0), to = SiteAt(travel, rise);
        if (lookup?.OutlookOf(from, to) is { } outlook)
        {
            return lookup.Share(from, to) > 1 ? double.PositiveInfinity : outlook.Strain;
        }

        // A throw needs v^2 = g (rise + distance), and a landing as much the other way.
        var envelope = offline.Envelope;
        double reach =
            double.Hypot(Math.Max(0, Math.Abs(travel) - context.Length / 2) * 2 * envelope.Height / envelope.Distance, rise);
        double strain = Math.Max((reach + rise) / (2 * envelope.Height), (reach - rise) / (2 * envelope.Drop));
        return strain > Routes.ArcEstimator.MostStrain ? double.PositiveInfinity : strain;
    }

    private Site SiteAt(double x, double z)
    {
        double half = context.Robot.BodyLength / 2;
        var edges = new Interval(x - half - context.Length, x + half + context.Length);
        var ground = new Segment(new(edges.Min, z), new(edges.Max, z));
        return new(new(new(x - half, z), ground, edges), new(new(x + half, z), ground, edges));
    }
}
