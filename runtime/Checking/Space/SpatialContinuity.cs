using static Jerboa.SpatialCoordinates;

namespace Jerboa.Checking;

/// <summary>
/// <see cref="Continuity"/> and <see cref="ImpactLaw"/> in space. The drifts that are named for the pitch count all three
/// angles of the torso.
/// </summary>
internal sealed class SpatialContinuity(SpatialModel model, Ledger ledger)
{
    private readonly Drift position = new(ledger, Rule.PositionDrift), attitude = new(ledger, Rule.PitchDrift);
    private readonly Drift velocity = new(ledger, Rule.VelocityDrift), spin = new(ledger, Rule.PitchRateDrift);
    private readonly Xyz inertia = StandingInertia(model);

    /// <summary>Placed at the start of the latest phase.</summary>
    private readonly SpatialInstant instant = new(model);
    private SpatialPhase? previous;

    /// <summary>The standing robot's least moment of inertia about an axis of its torso [kg m^2].</summary>
    public double LeastInertia => Math.Min(inertia.X, Math.Min(inertia.Y, inertia.Z));

    /// <summary>For a phase that begins with no touch-down.</summary>
    public static void CheckNoImpulse(SpatialModel model, SpatialPhase phase, double time, Ledger ledger)
    {
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            ledger.Note(Rule.Impact, Part.OfFoot(foot), -(phase.Feet[foot]?.Impulse.Length ?? 0) / model.Mass, time);
        }
    }

    /// <summary>Takes the next phase.</summary>
    public void AddPhase(SpatialPhase phase, Interval time)
    {
        ledger.Note(Rule.PhaseDuration, null, phase.Duration - Continuity.ShortestPhase, time.Min);
        var after = SpatialBoundary.StartOf(phase);
        instant.Place(after.Posture);
        if (previous is not null)
        {
            var before = SpatialBoundary.EndOf(previous);
            CheckPosture(Less(after.Posture, before.Posture), time.Min);
            CheckRates(previous, phase, instant.Velocity(Less(after.Rates, before.Rates)), time.Min);
        }

        previous = phase;
    }

    /// <summary>
    /// Takes what the last phase gained with no force to explain it. The spin is that of the standing robot, on the torso's
    /// axes at the start of the phase.
    /// </summary>
    public void AddUnexplained(in Unexplained gained, double time)
    {
        var (x, y, z) = instant.Attitude.Local(gained.Impulse.Angular);
        velocity.Add((gained.Impulse.Linear.Length + gained.LinearError) / model.Mass, time);
        spin.Add(new Xyz(x / inertia.X, y / inertia.Y, z / inertia.Z).Length + gained.AngularError / LeastInertia, time);
    }

    private static Xyz StandingInertia(SpatialModel model)
    {
        var standing = new SpatialInstant(model);
        standing.Place(model.Standing);
        return new(standing.CentralInertia(0), standing.CentralInertia(1), standing.CentralInertia(2));
    }

    private static SpatialCoordinates Less(SpatialCoordinates values, in SpatialCoordinates others)
    {
        Dense.Add(values, -1, others);
        return values;
    }

    private void CheckPosture(in SpatialCoordinates step, double time)
    {
        position.Add(step.Position.Length, time);
        attitude.Add(Math.Abs(step[Heading]) + Math.Abs(step[Roll]) + Math.Abs(step[Pitch]), time);
        CheckJoints(Rule.JointContinuity, step, time);
    }

    private void CheckRates(SpatialPhase before, SpatialPhase after, SpatialCoordinates step, double time)
    {
        bool lands = before.Feet.Zip(after.Feet).Any(foot => foot is (null, not null));
        if (lands)
        {
            step = Less(step, ImpactStep(after));
            ledger.Note(Rule.Impact, null, -Math.Max(step.Position.Length, Vector6.Of(step).Angular.Length), time);
        }
        else
        {
            CheckNoImpulse(model, after, time, ledger);
        }

        CheckJoints(lands ? Rule.Impact : Rule.RateContinuity, step, time);
        velocity.Add(step.Position.Length, time);
        spin.Add(Vector6.Of(step).Angular.Length, time);
    }

    /// <summary>The dv of M dv = sum of J^T impulse.</summary>
    private SpatialCoordinates ImpactStep(SpatialPhase phase)
    {
        Span<double> mass = stackalloc double[Count * Count];
        instant.MassMatrix(mass);
        var step = instant.Holding(phase, foot => -foot.Impulse, gravity: 0);
        Dense.Solve(mass, step);
        return step;
    }

    private void CheckJoints(Rule rule, in SpatialCoordinates steps, double time)
    {
        for (int joint = FirstJoint; joint < Count; joint++)
        {
            ledger.Note(rule, Part.OfFoot((joint - FirstJoint) / LimbJoints.Count), -Math.Abs(steps[joint]), time);
        }
    }
}
