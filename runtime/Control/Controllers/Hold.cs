namespace Jerboa.Control;

/// <summary>Standing at a rest of the plan: eases away an offset from its pose, and tells when the robot is still.</summary>
internal sealed class Hold(Robot robot)
{
    private readonly double scale = robot.TimeScale(), arm = robot.BodyLength / 2;
    private Planar offset, drift;
    private double elapsed, easing, still;

    public bool Settled => still > 0.3 * scale;

    /// <summary>Whether it has had ample time to settle.</summary>
    public bool Restless => elapsed > easing + 20 * scale;

    /// <summary>Starts at an offset from the resting pose. The easing peaks at a tenth of gravity.</summary>
    public void Begin(Planar from)
    {
        double distance = Math.Sqrt(from.Scaled(arm).Dot(from.Scaled(arm)));
        (offset, drift, elapsed, still) = (from, default, 0, 0);
        easing = Math.Max(0.1 * scale, Math.Sqrt(5.8 * distance / (0.1 * Robot.Gravity)));
    }

    public void Advance(double step, Planar twist, bool onBothFeet)
    {
        elapsed += step;
        drift += step / (step + 0.05 * scale) * (twist.Scaled(arm) - drift);
        bool slow = Math.Sqrt(drift.Dot(drift)) < 0.005 * robot.LegLength.Max / scale;
        still = slow && onBothFeet && elapsed > easing ? still + step : 0;
    }

    /// <summary>The minimum-jerk path from the offset to the resting pose.</summary>
    public Target Target(in Sample rest, Vector2d shift)
    {
        double s = Math.Min(elapsed / easing, 1), left = 1 - s;
        Planar pose = rest.Pose + (1 - s * s * s * (10 - 15 * s + 6 * s * s)) * offset;
        Planar twist = -30 * s * s * left * left / easing * offset;
        Planar acceleration = Planar.Support - 60 * s * left * (left - s) / (easing * easing) * offset;
        var sample = new Sample(rest.Time, pose.Pose, twist.Twist, Standing(Leg.Back, rest), Standing(Leg.Front, rest));
        return new(sample, acceleration, shift, Holding: true);

        LegSample Standing(Leg leg, in Sample rest) =>
            new(true, robot.Angles(leg, pose.Pose, robot.Foot(leg, rest)), default, new(0, robot.Weight / 2), default);
    }
}
