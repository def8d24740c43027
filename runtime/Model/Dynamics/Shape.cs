namespace Jerboa;

/// <summary>The five links of the planar robot.</summary>
internal enum Link
{
    Torso,
    BackThigh,
    BackShank,
    FrontThigh,
    FrontShank,
}

/// <summary>A capsule on a link. A foot is a disc on its shank, and the only shape that may touch the terrain.</summary>
internal readonly record struct Shape(Link Link, Capsule Capsule, bool IsFoot = false)
{
    /// <summary>The leg that carries it; null on the torso.</summary>
    public Leg? Leg => LegOf(Link);

    public bool IsOnThigh => Link is Link.BackThigh or Link.FrontThigh;

    public static Leg? LegOf(Link link) => link switch
    {
        Link.Torso => null,
        Link.BackThigh or Link.BackShank => Jerboa.Leg.Back,
        _ => Jerboa.Leg.Front,
    };

    public static Link ThighOf(Leg leg) => leg == Jerboa.Leg.Back ? Link.BackThigh : Link.FrontThigh;

    public static Link ShankOf(Leg leg) => ThighOf(leg) + 1;
}
