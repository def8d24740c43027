namespace Jerboa.Control;

/// <summary>
/// Momentum and wrench for each kg, with the angular part also over the squared radius of gyration in the robot's file. The
/// plan's momentum and a heavier robot's then compare directly, and for massless legs the momentum is the torso's twist.
/// </summary>
internal static class Centroidal
{
    /// <summary>The standing robot's radius of gyration [m].</summary>
    public static double Gyration(this Robot robot) => Math.Sqrt(robot.PitchInertia / robot.Mass);

    /// <summary>A posture about the torso's origin: its points are offsets from there, along the world's axes.</summary>
    public static Multibody Posture(this Robot robot, double pitch, PerLeg<HipKnee> angles) =>
        new(robot.Model, new(new(0, 0, pitch), angles.Back, angles.Front));

    /// <summary>[m/s, rad/s]. Only the ground and gravity change it.</summary>
    public static Planar UnitMomentum(this in Multibody body, Planar twist, PerLeg<HipKnee> rates) =>
        body.PerUnit(body.CentroidalMomentum(new(twist, rates.Back, rates.Front)));

    /// <summary>The inverse of <see cref="UnitMomentum"/>: the torso's twist.</summary>
    public static Planar TwistOf(this in Multibody body, Planar momentum, PerLeg<HipKnee> rates)
    {
        Planar torso = momentum - body.UnitMomentum(default, rates), turning = body.UnitMomentum(new(0, 0, 1), default);
        double pitchRate = torso.Pitch / turning.Pitch;
        return new(torso.Linear - pitchRate * turning.Linear, pitchRate);
    }

    /// <summary>The rate of <see cref="UnitMomentum"/> that a force [N] at a point [m] gives.</summary>
    public static Planar Effect(this in Multibody body, Vector2d point, Vector2d force) =>
        body.PerUnit(new(force, (point - body.CentreOfMass).Wedge(force)));

    private static Planar PerUnit(this in Multibody body, Planar whole)
    {
        var robot = body.Model.Robot;
        return 1 / body.Masses.Total * whole.Scaled(robot.Mass / robot.PitchInertia);
    }
}
