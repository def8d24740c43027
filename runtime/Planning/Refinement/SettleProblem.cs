namespace Jerboa.Planning.Refinement;

/// <summary>From a given state on both feet to rest: the shift between two jumps, or the landing of a replanned course.</summary>
internal sealed class SettleProblem : MotionProblem
{
    private readonly Site site;
    private readonly Pose pose;
    private readonly Twist twist;
    private readonly Push backward;

    public SettleProblem(JumpContext context, Site site, Pose pose, Twist twist, Pose? rest, double? spent)
        : base(spent)
    {
        (this.site, this.pose, this.twist) = (site, pose, new(-twist.Vx, -twist.Vz, -twist.PitchRate));
        var guess = Guess.Settle(context, site, rest, pose, this.twist);
        backward =
            new(context, site, [guess], Guess.TypicalForce(context, twist.Velocity.Length), endIsGiven: true) { Rest = rest };
        Models = backward.Phases;
    }

    /// <summary>The phase at the last evaluation.</summary>
    public Phase ToPhase() => Jump.Reversed([Models[0].ToPhase()])[0];

    protected override void Build(Evaluation evaluation, Form kept) =>
        backward.Build(
            evaluation, Triple.Of(pose), new(twist.Vx, twist.Vz, twist.PitchRate), (site.Back.Point.X, site.Front.Point.X), kept);
}
