namespace Jerboa.Control;

/// <summary>Standing at a rest of the plan: eases away an offset from its pose, and tells when the robot is still.</summary>
internal sealed class Hold(Robot robot)
{
    /// <summary>The speed that counts as still, in leg lengths for each unit of the time scale.</summary>
    private const double StillSpeed = 0.005;

    /// <summary>The wait after which twice that speed will do, in units of the time scale.</summary>
    private const double Patience = 2;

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

    public void Advance(double step, Planar twist, bool onAllFeet)
    {
        elapsed += step;
        drift += step / (step + 0.05 * scale) * (twist.Scaled(arm) - drift);

        // Friction and noise may keep a robot from ever being quite still, so the longer it has waited the less is asked.
        double lenience = 1 + Math.Max(0, elapsed - easing) / (Patience * scale);
        bool slow = Math.Sqrt(drift.Dot(drift)) < lenience * StillSpeed * robot.LegLength.Max / scale;
        still = slow && onAllFeet && elapsed > easing ? still + step : 0;
    }

    /// <summary>The minimum-jerk path from the offset to the resting pose.</summary>
    public Reference Toward(in Reference rest)
    {
        double s = Math.Min(elapsed / easing, 1), left = 1 - s;
        Planar pose = rest.Sample.Pose + (1 - s * s * s * (10 - 15 * s + 6 * s * s)) * offset;
        Planar twist = -30 * s * s * left * left / easing * offset;
        Planar push = Planar.Support - 60 * s * left * (left - s) / (easing * easing) * offset;
        LegSample back = Standing(Leg.Back, rest.Sample), front = Standing(Leg.Front, rest.Sample);
        return new(new(rest.Sample.Time, pose.Pose, twist.Twist, back, front), default, rest.Body, twist, push);

        LegSample Standing(Leg leg, in Sample rest) =>
            new(true, robot.Angles(leg, pose.Pose, robot.Foot(leg, rest)), default, new(0, robot.Weight / 2), default);
    }
}
