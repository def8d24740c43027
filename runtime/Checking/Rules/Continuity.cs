namespace Jerboa.Checking;

/// <summary>
/// Phases join: pose, twist and joint angles do not step, nor do the joint rates of legs with mass, but for what a touch-down's
/// impulses explain. Steps of pose and twist are summed over the plan, with what the dynamics leave unexplained, so that many
/// small ones cannot add up to a free ride.
/// </summary>
internal sealed class Continuity(Robot robot, Ledger ledger)
{
    /// <summary>Two ticks at 4 kHz [s]: a shorter phase could fall between the samples of a controller or an export.</summary>
    public const double ShortestPhase = 5e-4;

    private readonly Linkage? linkage = robot.Model.IsMassless ? null : new(robot.Model);
    private readonly Drift position = new(ledger, Rule.PositionDrift), pitch = new(ledger, Rule.PitchDrift);
    private readonly Drift velocity = new(ledger, Rule.VelocityDrift), pitchRate = new(ledger, Rule.PitchRateDrift);
    private Phase? previous;

    /// <summary>Takes the next phase.</summary>
    public void AddPhase(Phase phase, Interval time, PerLeg<RollingFoot?> feet)
    {
        ledger.Note(Rule.PhaseDuration, null, phase.Duration - ShortestPhase, time.Min);
        if (previous is not null)
        {
            Boundary before = Boundary.EndOf(previous), after = Boundary.StartOf(phase);
            CheckPosture(before, after, time.Min);
            CheckRates(before, after, feet, time.Min);
        }

        previous = phase;
    }

    /// <summary>Takes a twist that was gained with no force to explain it.</summary>
    public void AddUnexplained(Twist unexplained, double time)
    {
        velocity.Add(unexplained.Velocity.Length, time);
        pitchRate.Add(unexplained.PitchRate, time);
    }

    private static double Largest(HipKnee steps) => Math.Max(Math.Abs(steps.Hip), Math.Abs(steps.Knee));

    private void CheckPosture(Boundary before, Boundary after, double time)
    {
        position.Add((after.Pose.Position - before.Pose.Position).Length, time);
        pitch.Add(after.Pose.Pitch - before.Pose.Pitch, time);
        foreach (var leg in Legs.Both)
        {
            ledger.Note(Rule.JointContinuity, leg, -Largest(after.Angles(robot, leg).Minus(before.Angles(robot, leg))), time);
        }
    }

    private void CheckRates(Boundary before, Boundary after, PerLeg<RollingFoot?> feet, double time)
    {
        var step = after.Rates - before.Rates;
        if (linkage is not null && (Lands(Leg.Back) || Lands(Leg.Front)))
        {
            step -= ImpactLaw.Step(linkage, after.Posture(robot), after.Phase, feet);
            ledger.Note(Rule.Impact, null, -Math.Max(step.Torso.Linear.Length, Math.Abs(step.Torso.Pitch)), time);
            CheckJoints(Rule.Impact);
        }
        else if (linkage is not null)
        {
            ImpactLaw.CheckNone(robot, after.Phase, time, ledger);
            CheckJoints(Rule.RateContinuity);
        }

        AddUnexplained(step.Torso.Twist, time);

        bool Lands(Leg leg) => before.Phase[leg] is Swinging && after.Phase[leg] is Planted;

        void CheckJoints(Rule rule)
        {
            ledger.Note(rule, Leg.Back, -Largest(step.Back), time);
            ledger.Note(rule, Leg.Front, -Largest(step.Front), time);
        }
    }
}
