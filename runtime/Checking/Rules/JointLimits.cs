namespace Jerboa.Checking;

/// <summary>Joints that have curves keep their speed limits and their ranges, and the knee stays bent the robot's way.</summary>
internal static class JointLimits
{
    public static void Check(Robot robot, Leg leg, Phase phase, Interval time, Ledger ledger)
    {
        if (phase.JointsOf(leg) is { } joints)
        {
            CheckHipAndKnee(robot, leg, joints, phase.Duration, time, ledger);
        }
    }

    public static void Check(SpatialModel model, int foot, SpatialPhase phase, Interval time, Ledger ledger)
    {
        var curves = phase.Curves.AsSpan(SpatialCoordinates.JointOf(foot, 0));
        var (limb, joint, angle) = (Part.OfFoot(foot), model.Limbs[foot][LimbJoint.Abduction], curves[LimbJoint.Abduction]);
        CheckHipAndKnee(model.Robot, limb, new(curves[LimbJoint.Hip], curves[LimbJoint.Knee]), phase.Duration, time, ledger);
        CheckSpeed(new(ledger, Rule.AbductionSpeed, limb), angle, joint.Motor, phase.Duration, time);
        new PolynomialRule(ledger, Rule.AbductionRange, limb).CheckWithin(joint.Range, angle.Coefficients, time);
    }

    /// <summary>The knee angle [rad] that puts a foot, at this place on the shank [m], in line with the thigh.</summary>
    public static double StraightKnee(Vector2d foot) => Math.Atan2(foot.X, -foot.Z);

    private static void CheckHipAndKnee(Robot robot, Part part, JointPath joints, double duration, Interval time, Ledger ledger)
    {
        var (hip, knee) = joints;
        var leg = part.Leg!.Value;
        var model = robot.Model[leg];
        double sign = robot.KneeSign(leg), straight = StraightKnee(model.FootAt);
        CheckSpeed(new(ledger, Rule.HipSpeed, part), hip, model.Hip.Motor, duration, time);
        CheckSpeed(new(ledger, Rule.KneeSpeed, part), knee, model.Knee.Motor, duration, time);
        new PolynomialRule(ledger, Rule.KneeDirection, part).Check(-sign * straight, sign, knee.Coefficients, time);
        if (!robot.Model.IsMassless)
        {
            new PolynomialRule(ledger, Rule.HipRange, part).CheckWithin(model.Hip.Range, hip.Coefficients, time);
            new PolynomialRule(ledger, Rule.KneeRange, part).CheckWithin(model.Knee.Range, knee.Coefficients, time);
        }
    }

    private static void CheckSpeed(PolynomialRule rule, Bezier angle, MotorCurve motor, double duration, Interval time)
    {
        var rate = Bernstein.Derivative(angle.Coefficients, duration, stackalloc double[angle.Degree + 1]);
        rule.CheckSize(1, 1 / motor.FastestSpeed, rate, time);
    }
}
