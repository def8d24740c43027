namespace Jerboa.Checking;

/// <summary>
/// Phases join: pose, twist and joint angles do not step, and a planted foot stays put. Steps of pose and twist are summed
/// over the plan, with what the dynamics leave unexplained, so that many small ones cannot add up to a free ride.
/// </summary>
internal sealed class Continuity(Robot robot, Ledger ledger)
{
    /// <summary>Two ticks at 4 kHz [s]: a shorter phase could fall between the samples of a controller or an export.</summary>
    private const double ShortestPhase = 5e-4;

    private readonly Vector2d?[] plantedAt = new Vector2d?[2];
    private Phase? previous;
    private double position;
    private double pitch;
    private double velocity;
    private double pitchRate;

    /// <summary>Takes the next phase, and the twist that it gains with no force to explain it.</summary>
    public void Add(Phase phase, Interval time, Twist unexplained)
    {
        ledger.Note(Rule.PhaseDuration, null, phase.Duration - ShortestPhase, time.Min);
        if (previous is not null)
        {
            CheckSeam(new(previous, Last: true), new(phase, Last: false), time.Min);
        }

        Drift(Rule.VelocityDrift, ref velocity, unexplained.Velocity.Length, time.Max);
        Drift(Rule.PitchRateDrift, ref pitchRate, unexplained.PitchRate, time.Max);
        foreach (var leg in Legs.Both)
        {
            var foot = (phase[leg] as Planted)?.Foot;
            plantedAt[(int)leg] = foot is null ? null : plantedAt[(int)leg] ?? foot;
            if (foot - plantedAt[(int)leg] is { } slip)
            {
                ledger.Note(Rule.FootSlip, leg, -slip.Length, time.Min);
            }
        }

        previous = phase;
    }

    private void CheckSeam(Boundary before, Boundary after, double time)
    {
        Drift(Rule.PositionDrift, ref position, (after.Pose.Position - before.Pose.Position).Length, time);
        Drift(Rule.PitchDrift, ref pitch, after.Pose.Pitch - before.Pose.Pitch, time);
        Drift(Rule.VelocityDrift, ref velocity, (after.Twist.Velocity - before.Twist.Velocity).Length, time);
        Drift(Rule.PitchRateDrift, ref pitchRate, after.Twist.PitchRate - before.Twist.PitchRate, time);
        foreach (var leg in Legs.Both)
        {
            HipKnee from = before.Angles(robot, leg), to = after.Angles(robot, leg);
            ledger.Note(Rule.JointContinuity, leg, -Math.Max(Math.Abs(to.Hip - from.Hip), Math.Abs(to.Knee - from.Knee)), time);
        }
    }

    /// <summary>A sum is worst at the plan's end; the time given is when it last grew by a thousandth.</summary>
    private void Drift(Rule rule, ref double sum, double step, double time)
    {
        sum += Math.Abs(step);
        ledger.Settle(rule, null, new(-sum, Math.Abs(step) >= sum / 1000 ? -sum : 0, time), Ledger.MaxDepth);
    }
}
