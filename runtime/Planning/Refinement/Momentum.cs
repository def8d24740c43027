namespace Jerboa.Planning.Refinement;

/// <summary>
/// The centre of mass at an instant. Each link counts with all that it carries as a point mass at the next joint, so the
/// centre is the torso's origin plus a sum of arms that each turn with one link.
/// </summary>
internal static class Momentum
{
    /// <summary>The torso with both legs' mass at the hips.</summary>
    public static Inertial LoadedTorso(PlanarModel model) =>
        model.Torso + PointMass(model[Leg.Back].Mass, model[Leg.Back].HipAt)
            + PointMass(model[Leg.Front].Mass, model[Leg.Front].HipAt);

    /// <summary>The thigh with the shank's mass at the knee.</summary>
    public static Inertial LoadedThigh(PlanarLeg leg) => leg.Thigh + PointMass(leg.Shank.Mass, leg.KneeAt);

    /// <summary>From the torso's origin to the centre of mass [m].</summary>
    public static DualVector CentreOffset(Instant at)
    {
        var model = at.Phase.Model;
        var moment = at.Torso.Turn(LoadedTorso(model).FirstMoment);
        foreach (var leg in Legs.Both)
        {
            moment += at.Thigh(leg).Turn(LoadedThigh(model[leg]).FirstMoment) + at.Shank(leg).Turn(model[leg].Shank.FirstMoment);
        }

        return 1 / model.Mass * moment;
    }

    /// <summary>The rate of <see cref="CentreOffset"/> [m/s].</summary>
    public static DualVector CentreOffsetRate(Instant at)
    {
        var model = at.Phase.Model;
        var rate = Swept(at.Torso, LoadedTorso(model));
        foreach (var leg in Legs.Both)
        {
            rate += Swept(at.Thigh(leg), LoadedThigh(model[leg])) + Swept(at.Shank(leg), model[leg].Shank);
        }

        return 1 / model.Mass * rate;

        static DualVector Swept(in DualLink link, in Inertial inertial) => link.Turn(inertial.FirstMoment).Swept(link.Rate);
    }

    private static Inertial PointMass(double mass, Vector2d at) => new(mass, mass * at, mass * at.Dot(at));
}
