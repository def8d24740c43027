namespace Jerboa.Checking;

/// <summary>
/// Bounds the rules that are not polynomial in time. The kinematics are evaluated over a stretch of a phase, which is halved
/// for the rules that it leaves open.
/// </summary>
internal abstract class Sweep<TCurves>(Robot robot, TCurves curves, Ledger ledger)
    where TCurves : CurveStack
{
    /// <summary>Examining this many coefficients of curves counts as one stretch of work.</summary>
    private const int CoefficientsPerStretch = 128;

    protected Robot Robot { get; } = robot;

    protected Ledger Ledger { get; } = ledger;

    protected TCurves Curves { get; } = curves;

    /// <summary>Clearance beyond this [m] is not measured.</summary>
    protected double Horizon { get; } = robot.ThighLength + robot.ShankLength;

    /// <summary>Settles what it can of a stretch's open rules.</summary>
    protected abstract void Examine(ref Stretch stretch);

    /// <summary>For a leg whose knee has a curve, by the law of cosines.</summary>
    protected void CheckLengthAtKnee(ref Stretch stretch, Part leg, int kneeCurve)
    {
        if (stretch.IsOpen(Rule.LegLength, leg))
        {
            var foot = Robot.FootAt(leg.Leg!.Value);
            var shank = Curves.BandOf(stretch.Slot, kneeCurve) - JointLimits.StraightKnee(foot);
            double thigh = Robot.ThighLength;
            CheckLength(ref stretch, leg, thigh * thigh + foot.Dot(foot) + 2 * thigh * foot.Length * shank.Direction().X);
        }
    }

    protected void CheckLength(ref Stretch stretch, Part leg, Band square)
    {
        if (stretch.IsOpen(Rule.LegLength, leg))
        {
            var length = square.Sqrt();
            stretch.Settle(Rule.LegLength, leg, length - Robot.LegLength.Min, Robot.LegLength.Max - length);
        }
    }

    /// <summary>Settles every open rule, on stretches in the order of time.</summary>
    protected void Refine(Stretch stretch)
    {
        Ledger.Spend(1 + Curves.Size / CoefficientsPerStretch);
        Examine(ref stretch);
        if (!stretch.IsSettled)
        {
            Curves.Halve(stretch.Slot);
            Refine(stretch.FirstHalf);
            Refine(stretch.SecondHalf);
        }
    }
}
