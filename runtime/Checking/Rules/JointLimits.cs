namespace Jerboa.Checking;

/// <summary>Joints that have curves keep their speed limits and their ranges, and the knee stays bent the robot's way.</summary>
internal static class JointLimits
{
    public static void Check(Robot robot, Leg leg, Phase phase, Interval time, Ledger ledger)
    {
        if (phase.JointsOf(leg) is not var (hip, knee))
        {
            return;
        }

        var model = robot.Model[leg];
        double sign = robot.KneeSign(leg), straight = StraightKnee(model.FootAt);
        CheckSpeed(Rule.HipSpeed, hip, model.Hip.Motor);
        CheckSpeed(Rule.KneeSpeed, knee, model.Knee.Motor);
        new PolynomialRule(ledger, Rule.KneeDirection, leg).Check(-sign * straight, sign, knee.Coefficients, time);
        if (!robot.Model.IsMassless)
        {
            new PolynomialRule(ledger, Rule.HipRange, leg).CheckWithin(model.Hip.Range, hip.Coefficients, time);
            new PolynomialRule(ledger, Rule.KneeRange, leg).CheckWithin(model.Knee.Range, knee.Coefficients, time);
        }

        void CheckSpeed(Rule rule, Bezier angle, MotorCurve motor)
        {
            var rate = Bernstein.Derivative(angle.Coefficients, phase.Duration, stackalloc double[angle.Degree + 1]);
            new PolynomialRule(ledger, rule, leg).CheckSize(1, 1 / motor.FastestSpeed, rate, time);
        }
    }

    /// <summary>The knee angle [rad] that puts a foot, at this place on the shank [m], in line with the thigh.</summary>
    public static double StraightKnee(Vector2d foot) => Math.Atan2(foot.X, -foot.Z);
}
