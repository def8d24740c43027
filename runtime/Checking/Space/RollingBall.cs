namespace Jerboa.Checking;

/// <summary>
/// A round foot from its touch-down to its lift-off. With w its shank's spin and n the ground's normal, its centre must be where
/// it came down, plus the integral of radius w x n. In space no formula gives that from the posture, so it is summed over the
/// stretches in the order of time, with a bound on its error.
/// </summary>
/// <param name="part">The limb.</param>
/// <param name="radius">[m]</param>
/// <param name="touchDown">The first phase's foot.</param>
/// <param name="duration">How long it stays down [s].</param>
internal sealed class RollingBall(Part part, double radius, PlantedFoot touchDown, double duration)
{
    /// <summary>The error widens the room's bounds both ways, and must leave them closer than a report's precision.</summary>
    private readonly double looseness = Drift.Looseness(Rule.Rolling, duration) / 2;

    /// <summary>The integral so far [m], and how far off it may be.</summary>
    private Xyz rolled;
    private double error;

    /// <summary>A phase's foot touches where the ball has rolled to.</summary>
    public void Begin(PlantedFoot foot, double time, Ledger ledger) =>
        ledger.Note(Rule.Rolling, part, -(Centre(foot.Contact) - radius * foot.Normal).Length - error, time);

    /// <summary>Takes the next stretch, unless it must be halved.</summary>
    /// <param name="stretch">On which the rule is open.</param>
    /// <param name="centre">The foot's [m, from the origin].</param>
    /// <param name="spin">The shank's [rad/s, world].</param>
    /// <param name="normal">The ground's.</param>
    /// <param name="origin">[m, world]</param>
    public void Roll(ref Stretch stretch, in SeriesXyz centre, in SeriesXyz spin, Xyz normal, Xyz origin)
    {
        var velocity = SeriesXyz.Cross(-radius * normal, spin);
        if (velocity.Error > looseness && !Drift.MustTake(stretch))
        {
            return;
        }

        double width = stretch.Time.Width;
        var (lower, upper, time) = (centre - Centre(origin) - velocity.Integral(width)).RoomFromZero(stretch.Time);
        stretch.Settle(Rule.Rolling, part, new(lower - error, upper + error, time));
        if (!stretch.IsOpen(Rule.Rolling, part))
        {
            rolled += width * velocity.Mean;
            error += width * velocity.Error;
        }
    }

    /// <summary>Where the centre has rolled to [m], from a point of the world.</summary>
    private Xyz Centre(Xyz from) => touchDown.Contact - from + radius * touchDown.Normal + rolled;
}
