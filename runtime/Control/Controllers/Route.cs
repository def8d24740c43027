namespace Jerboa.Control;

/// <summary>A plan made ready to follow: it ends at rest, and knows where its rests and footfalls are.</summary>
internal sealed class Route
{
    private readonly bool[] restsAfter;
    private readonly Reference[] lasts;

    public Route(Plan plan)
    {
        Plan = plan;
        Trajectory = Completion.Of(plan);
        restsAfter = new bool[Count];
        lasts = [.. Enumerable.Range(0, Count).Select(phase => At(phase, EndOf(phase)))];
        bool landing = false;
        for (int phase = 0; phase < Count; phase++)
        {
            var end = lasts[phase].Sample;
            bool still = end.Back.Contact && end.Front.Contact
                && end.Twist.Velocity.Length + Math.Abs(end.Twist.PitchRate) < 1e-2;
            restsAfter[phase] = phase == Count - 1 || (landing && still && JumpsBefore(phase) < plan.Jumps);
            landing = this[phase].IsFlight || (landing && !still);
        }
    }

    public Plan Plan { get; }

    public Trajectory Trajectory { get; }

    /// <summary>What the predictive law knows of the future.</summary>
    public CostToGo? CostToGo { get; set; }

    public int Count => Trajectory.Phases.Count;

    public Phase this[int phase] => Trajectory.Phases[phase];

    public double EndOf(int phase) => Trajectory.StartOf(phase + 1);

    /// <summary>
    /// Whether the robot stops when the phase ends: at the first standstill between two jumps, and at the very end.
    /// </summary>
    public bool RestsAfter(int phase) => restsAfter[phase];

    public int JumpsBefore(int phase)
    {
        int jumps = 0;
        for (int earlier = 0; earlier < phase; earlier++)
        {
            jumps += this[earlier].IsFlight ? 1 : 0;
        }

        return jumps;
    }

    /// <summary>The first phase, from this one on, in which a foot is planted.</summary>
    public int NextStance(Leg leg, int phase)
    {
        while (this[phase][leg] is not Planted)
        {
            phase++;
        }

        return phase;
    }

    /// <summary>Where a foot first touches in a phase, or will touch next [m].</summary>
    public Vector2d Foothold(Leg leg, int phase) => ((Planted)this[NextStance(leg, phase)][leg]).Foot;

    /// <summary>When the swing that a leg is in began [s].</summary>
    public double LiftOff(Leg leg, int phase)
    {
        while (phase > 0 && this[phase - 1][leg] is Swinging)
        {
            phase--;
        }

        return Trajectory.StartOf(phase);
    }

    /// <summary>In a phase at a time [s], which is clamped to that phase.</summary>
    public Reference At(int phase, double time) => Reference.Of(Plan.Robot, Trajectory, phase, time);

    /// <summary>The last instant of a phase.</summary>
    public ref readonly Reference Last(int phase) => ref lasts[phase];

    /// <summary>Where the swing that a leg is in brings the centre of its foot [m].</summary>
    public Vector2d EndOfSwing(Leg leg, int phase) => Plan.Robot.Foot(leg, Last(NextStance(leg, phase) - 1).Sample);

    /// <summary>
    /// Where the plan has the centre of a foot that stands in a phase or next, with its shank at an angle [rad].
    /// </summary>
    public Vector2d FootCentre(Leg leg, int phase, double shankAngle)
    {
        var rolling = Trajectory.RollingOf(NextStance(leg, phase), leg);
        return rolling.ContactAt(Plan.Robot.Model.FootRadius, shankAngle) + Plan.Robot.Model.FootRadius * rolling.Normal;
    }
}
