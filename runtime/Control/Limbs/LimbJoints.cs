namespace Jerboa.Control;

/// <summary>One value for each joint of a <see cref="Limb"/>: angles [rad], rates [rad/s] or torques [N m].</summary>
internal readonly record struct LimbJoints(double Abduction, double Hip, double Knee)
{
    public const int Count = 3;

    public LimbJoints(double abduction, HipKnee sagittal)
        : this(abduction, sagittal.Hip, sagittal.Knee)
    {
    }

    public HipKnee Sagittal => new(Hip, Knee);

    public double this[int joint] => joint switch
    {
        0 => Abduction,
        1 => Hip,
        _ => Knee,
    };

    public static LimbJoints operator +(LimbJoints a, LimbJoints b) =>
        new(a.Abduction + b.Abduction, a.Sagittal.Plus(b.Sagittal));

    public static LimbJoints operator -(LimbJoints a, LimbJoints b) => a + -1 * b;

    public static LimbJoints operator *(double k, LimbJoints a) => new(k * a.Abduction, a.Sagittal.Times(k));
}
