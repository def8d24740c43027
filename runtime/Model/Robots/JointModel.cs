namespace Jerboa;

/// <summary>A driven joint.</summary>
/// <param name="Range">Its stops [rad].</param>
/// <param name="Motor">Its torque-speed curve.</param>
/// <param name="RotorInertia">Seen at the joint [kg m^2].</param>
/// <param name="Damping">[N m s/rad]</param>
/// <param name="Friction">Dry friction [N m].</param>
internal sealed record JointModel(Interval Range, MotorCurve Motor, double RotorInertia, double Damping, double Friction)
{
    /// <summary>The rate [rad/s] over which dry friction builds up.</summary>
    public const double SlipRate = 0.2;

    /// <summary>The motor torque [N m] that damping and friction take at a rate [rad/s].</summary>
    public double Loss(double rate) => Damping * rate + Friction * Math.Tanh(rate / SlipRate);

    /// <summary>Several such joints that move as one.</summary>
    public JointModel Times(int count) => new(
        Range,
        Motor with { Torque = count * Motor.Torque, BrakeTorque = count * Motor.BrakeTorque },
        count * RotorInertia,
        count * Damping,
        count * Friction);
}
