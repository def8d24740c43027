namespace Jerboa.Control;

/// <summary>The angles [rad] that joints may take, and that plans use.</summary>
internal static class JointRanges
{
    private const int SamplesPerPhase = 64;

    /// <summary>The knee angles that keep the leg's length in its range.</summary>
    public static Interval Knee(Robot robot, Leg leg)
    {
        double least = robot.KneeBend(robot.LegLength.Max), most = robot.KneeBend(robot.LegLength.Min);
        return robot.KneeSign(leg) < 0 ? new(-most, -least) : new(least, most);
    }

    /// <summary>The least and greatest angle of each joint along a trajectory, from samples.</summary>
    public static Joints<Interval> Of(Trajectory trajectory)
    {
        Joints<Interval> ranges = default;
        ((Span<Interval>)ranges).Fill(new(double.PositiveInfinity, double.NegativeInfinity));
        for (int phase = 0; phase < trajectory.Phases.Count; phase++)
        {
            for (int i = 0; i <= SamplesPerPhase; i++)
            {
                var sample = trajectory.At(phase, trajectory.StartOf(phase) + trajectory.Phases[phase].Duration * i / SamplesPerPhase);
                for (int joint = 0; joint < Joint.Count; joint++)
                {
                    double angle = sample[Joint.LegOf(joint)].Angles.Of(joint);
                    ranges[joint] = new(Math.Min(ranges[joint].Min, angle), Math.Max(ranges[joint].Max, angle));
                }
            }
        }

        return ranges;
    }

    public static Interval Widened(this Interval range, double margin) => new(range.Min - margin, range.Max + margin);

    public static Interval Within(this Interval range, Interval other) => new(other.Clamp(range.Min), other.Clamp(range.Max));
}
