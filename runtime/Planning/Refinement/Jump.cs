namespace Jerboa.Planning.Refinement;

/// <summary>The phases of one jump from rest to rest, where it lands, and the share of the reserve that it spends.</summary>
internal sealed record Jump(Phase[] Push, Phase Flight, Phase[] Landing, Site To, double Spent = 0)
{
    public Pose Crouch => Push[0].Body.At(0);

    public Pose Rest => Landing[^1].Body.At(1);

    public Phase[] Phases => [.. Push, Flight, .. Landing];

    /// <summary>The same motion backward in time.</summary>
    public static Phase[] Reversed(Phase[] phases)
    {
        return [.. Enumerable.Reverse(phases).Select(phase => new Phase(
            phase.Duration,
            new(Flip(phase.Body.X), Flip(phase.Body.Z), Flip(phase.Body.Pitch)),
            FlipLeg(phase.Back),
            FlipLeg(phase.Front)))];

        static LegMotion FlipLeg(LegMotion motion) => motion is Planted planted
            ? new Planted(planted.Foot, Flip(planted.ForceX), Flip(planted.ForceZ))
            : new Swinging(Flip(((Swinging)motion).Hip), Flip(((Swinging)motion).Knee));

        static Bezier Flip(Bezier curve)
        {
            Span<double> points = stackalloc double[curve.Degree + 1];
            curve.Coefficients.CopyTo(points);
            points.Reverse();
            return new(points);
        }
    }
}
