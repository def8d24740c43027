namespace Jerboa;

/// <summary>A leg's links, each in its own frame, and its rotors [kg m^2].</summary>
internal readonly record struct LegMasses(Inertial Thigh, Inertial Shank, HipKnee Rotors)
{
    public double Mass => Thigh.Mass + Shank.Mass;

    public static LegMasses operator +(in LegMasses a, in LegMasses b) =>
        new(a.Thigh + b.Thigh, a.Shank + b.Shank, a.Rotors.Plus(b.Rotors));

    public static LegMasses operator *(double k, in LegMasses a) => new(k * a.Thigh, k * a.Shank, a.Rotors.Times(k));
}

/// <summary>
/// Every inertia of the planar robot. Its dynamics are linear in them, so they add and scale, and a controller can learn them.
/// </summary>
internal readonly record struct Masses(Inertial Torso, LegMasses Back, LegMasses Front)
{
    /// <summary>[kg]</summary>
    public double Total => Torso.Mass + Back.Mass + Front.Mass;

    public LegMasses this[Leg leg] => leg == Leg.Back ? Back : Front;

    public static Masses operator +(in Masses a, in Masses b) => new(a.Torso + b.Torso, a.Back + b.Back, a.Front + b.Front);

    public static Masses operator *(double k, in Masses a) => new(k * a.Torso, k * a.Back, k * a.Front);
}
