namespace Jerboa;

/// <summary>Arithmetic on legs and their joints.</summary>
internal static class LegArithmetic
{
    /// <summary>A leg counts as straight when its Jacobian's determinant is under this share of the shank squared.</summary>
    private const double Singular = 1e-3;

    /// <summary>a + k b, joint by joint.</summary>
    public static HipKnee Plus(this HipKnee a, HipKnee b, double k = 1) => new(a.Hip + k * b.Hip, a.Knee + k * b.Knee);

    public static HipKnee Minus(this HipKnee a, HipKnee b) => a.Plus(b, -1);

    public static HipKnee Mean(this HipKnee a, HipKnee b) => a.Plus(b).Times(0.5);

    public static HipKnee Times(this HipKnee a, double k) => new(k * a.Hip, k * a.Knee);

    public static double Dot(this HipKnee a, HipKnee b) => a.Hip * b.Hip + a.Knee * b.Knee;

    /// <summary>Distance from hip to foot [m].</summary>
    public static double Length(this LegPoints leg) => (leg.Foot - leg.Hip).Length;

    /// <summary>The force on the foot [N] that motor torques [N m] hold: -J^-T torque, and zero for a straight leg.</summary>
    public static Vector2d Force(this LegPoints leg, HipKnee torque)
    {
        Vector2d whole = leg.Foot - leg.Hip, shank = leg.Foot - leg.Knee;
        double determinant = whole.Wedge(shank);
        return Math.Abs(determinant) < Singular * shank.Dot(shank)
            ? default
            : (torque.Knee * whole - torque.Hip * shank) / determinant;
    }

    /// <summary>Where a sample puts a foot [m, world].</summary>
    public static Vector2d Foot(this Robot robot, Leg leg, in Sample sample) =>
        robot.Points(leg, sample.Pose, sample[leg].Angles).Foot;

    /// <summary>The pendulum time of a leg [s]; every duration in control is a multiple of it.</summary>
    public static double TimeScale(this Robot robot) => Math.Sqrt(robot.LegLength.Max / Robot.Gravity);
}
