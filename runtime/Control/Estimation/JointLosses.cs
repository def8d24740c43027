namespace Jerboa.Control;

/// <summary>What the joints lose to damping and friction, against the robot's file.</summary>
/// <param name="Factor">On the file's losses.</param>
/// <param name="Wear">Dry friction besides, in hips and in knees, as shares of the motor's torque.</param>
internal readonly record struct JointLosses(double Factor, HipKnee Wear)
{
    public static JointLosses AsInFile => new(1, default);

    public JointLosses Plus(JointLosses other, double amount) =>
        new(Factor + amount * other.Factor, Wear.Plus(other.Wear, amount));

    /// <summary>The torques [N m] that a planar leg loses at some rates [rad/s].</summary>
    public HipKnee Of(PlanarLeg leg, HipKnee rates) => new(Of(leg.Hip, Wear.Hip, rates.Hip), Of(leg.Knee, Wear.Knee, rates.Knee));

    /// <summary>The same for a limb. An abduction is taken to wear as the hips do.</summary>
    public LimbJoints Of(Limb limb, LimbJoints rates) => new(
        limb[LimbJoint.Abduction] is { } abduction ? Of(abduction, Wear.Hip, rates.Abduction) : 0,
        Of(limb[LimbJoint.Hip]!, Wear.Hip, rates.Hip),
        Of(limb[LimbJoint.Knee]!, Wear.Knee, rates.Knee));

    private double Of(JointModel joint, double wear, double rate) =>
        Factor * joint.Loss(rate) + wear * joint.Motor.Torque * Math.Tanh(rate / JointModel.SlipRate);
}
