namespace Jerboa.Checking;

/// <summary>A swinging leg's joints keep their speed limits, and its knee stays bent the robot's way.</summary>
internal static class Swing
{
    public static void Check(Robot robot, Leg leg, Phase phase, Interval time, Ledger ledger)
    {
        var (hip, knee) = (Swinging)phase[leg];
        Span<double> buffer = stackalloc double[Bezier.MaxDegree];
        new PolynomialRule(ledger, Rule.HipSpeed, leg)
            .CheckSize(1, 1 / robot.MaxSpeed.Hip, Bernstein.Derivative(hip.Coefficients, phase.Duration, buffer), time);
        new PolynomialRule(ledger, Rule.KneeSpeed, leg)
            .CheckSize(1, 1 / robot.MaxSpeed.Knee, Bernstein.Derivative(knee.Coefficients, phase.Duration, buffer), time);
        new PolynomialRule(ledger, Rule.KneeDirection, leg).Check(0, robot.KneeSign(leg), knee.Coefficients, time);
    }
}
