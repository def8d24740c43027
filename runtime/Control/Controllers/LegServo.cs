namespace Jerboa.Control;

/// <summary>
/// Commands for a leg in the air: the drives' own PD loops, with gains that give each joint the swing frequency.
/// </summary>
internal sealed class LegServo(Robot robot, Gains gains)
{
    private readonly MassModel model = new(robot.Mass, robot.PitchInertia, gains.LegMass, gains.RotorInertia);

    public (JointCommand Hip, JointCommand Knee) Command(Leg leg, RodBody body, HipKnee angles, HipKnee rates, HipKnee torque)
    {
        // The knee also feels the hip's acceleration, so it gets more than its own inertia asks.
        double hip = body.Torque(model, leg, new(0, default, default, new(1, 0))).Hip;
        double knee = 1.5 * body.Torque(model, leg, new(0, default, default, new(0, 1))).Knee;
        return (Joint(hip, angles.Hip, rates.Hip, torque.Hip, robot.MaxSpeed.Hip, robot.TorqueLimit.Hip),
            Joint(knee, angles.Knee, rates.Knee, torque.Knee, robot.MaxSpeed.Knee, robot.TorqueLimit.Knee));
    }

    private JointCommand Joint(double inertia, double angle, double rate, double torque, double topSpeed, double limit) => new(
        angle,
        Math.Clamp(rate, -topSpeed, topSpeed),
        inertia * gains.SwingFrequency * gains.SwingFrequency,
        1.8 * inertia * gains.SwingFrequency,
        Math.Clamp(torque, -limit, limit));
}
