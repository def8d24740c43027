namespace Jerboa;

/// <summary>
/// A torque-speed curve, at the joint. The motor drives with full torque up to its corner speed, falling in a line to none at
/// its no-load speed. It brakes with a constant torque.
/// </summary>
/// <param name="Torque">[N m]</param>
/// <param name="BrakeTorque">[N m]</param>
/// <param name="CornerSpeed">[rad/s]; equal to the speed for a flat curve.</param>
/// <param name="Speed">The no-load speed [rad/s].</param>
internal readonly record struct MotorCurve(double Torque, double BrakeTorque, double CornerSpeed, double Speed)
{
    /// <summary>How far past its no-load speed a landing may turn a braking motor. Datasheets give no such figure.</summary>
    private const double Overspeed = 1.5;

    public bool IsFlat => CornerSpeed >= Speed;

    /// <summary>The most that a plan may turn the joint [rad/s]. A flat curve's speed is a limit, not a no-load speed.</summary>
    public double FastestSpeed => IsFlat ? Speed : Overspeed * Speed;

    public static MotorCurve Flat(double torque, double speed) => new(torque, torque, speed, speed);

    /// <summary>The torques [N m] that it can give at a joint rate [rad/s].</summary>
    public Interval Torques(double rate) =>
        new(rate > 0 ? -BrakeTorque : -Driving(-rate), rate < 0 ? BrakeTorque : Driving(rate));

    private double Driving(double speed)
    {
        if (speed <= CornerSpeed)
        {
            return Torque;
        }

        return speed >= Speed ? 0 : Torque * (Speed - speed) / (Speed - CornerSpeed);
    }
}
