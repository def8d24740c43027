namespace Jerboa.Planning.Routes;

/// <summary>
/// What the refinement has taught the route search: cuts on jumps that failed, and prices on those that spent reserve.
/// </summary>
internal sealed class Lessons
{
    /// <summary>After this many failures between two stretches of ground, the search stops offering jumps between them.</summary>
    private const int Patience = 8;

    /// <summary>The price of sharing a site with a jump that failed: a wall beside it may be the cause.</summary>
    private const double Doubt = 2;

    private readonly Dictionary<(Interval From, Interval To), List<Lesson>> byGround = [];

    public void Failed(Hop hop) => Add(hop, double.PositiveInfinity);

    public void Forget() => byGround.Clear();

    /// <summary>Returns whether this jump is new to the lessons.</summary>
    public bool Spent(Hop hop, double share) => Add(hop, 4 + 20 * share);

    /// <summary>The extra cost of a jump, in jumps. A lesson carries over to jumps that are like it and no easier.</summary>
    public double Price(Site from, Site to, double strain)
    {
        if (byGround.Count == 0 || !byGround.TryGetValue((from.Back.Edges, to.Back.Edges), out var lessons))
        {
            return 0;
        }

        (double price, double doubt, int failures) = (0, 0, 0);
        foreach (var (hop, cost) in lessons)
        {
            bool failed = double.IsInfinity(cost), sameEnd = ReferenceEquals(hop.To, to);
            bool sameStart = ReferenceEquals(hop.From, from);
            bool harder = strain > 0.97 * hop.Arc.Strain;
            failures += failed ? 1 : 0;
            price = Math.Max(price, (sameStart && sameEnd) || (harder && (!failed || hop.Arc.Strain > 1)) ? cost : 0);
            doubt += failed ? Doubt * ((sameStart ? 1 : 0) + (sameEnd ? 1 : 0) + (harder ? 0.5 : 0)) : 0;
        }

        return failures >= Patience && from.Back.Edges != to.Back.Edges ? double.PositiveInfinity : price + doubt;
    }

    private bool Add(Hop hop, double cost)
    {
        var key = (hop.From.Back.Edges, hop.To.Back.Edges);
        var lessons = byGround.TryGetValue(key, out var list) ? list : byGround[key] = [];
        bool isNew = lessons.RemoveAll(lesson => lesson.Hop.From == hop.From && lesson.Hop.To == hop.To) == 0;
        lessons.Add(new(hop, cost));
        return isNew;
    }

    private readonly record struct Lesson(Hop Hop, double Cost);
}
