namespace Jerboa.Control;

/// <summary>A plan made ready to follow: it ends at rest, and knows where its rests and footfalls are.</summary>
internal sealed class Route
{
    private readonly bool[] restsAfter;

    public Route(Plan plan)
    {
        Plan = plan;
        Trajectory = Completion.Of(plan);
        restsAfter = new bool[Count];
        bool landing = false;
        for (int phase = 0; phase < Count; phase++)
        {
            var end = Trajectory.At(phase, EndOf(phase));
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

    /// <summary>Where a foot stands in a phase, or will stand next [m].</summary>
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

    /// <summary>The acceleration that a sample's foot forces give the planned robot, with +g upward.</summary>
    public Planar Acceleration(in Sample sample)
    {
        var robot = Plan.Robot;
        double moment = 0;
        foreach (var leg in Legs.Both)
        {
            moment += (robot.Foot(leg, sample) - sample.Pose.Position).Wedge(sample[leg].Force);
        }

        return new((sample.Back.Force + sample.Front.Force) / robot.Mass, moment / robot.PitchInertia);
    }
}
