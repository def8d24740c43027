namespace Jerboa.Control;

/// <summary>
/// How mass is spread over a robot. Links are uniform rods. The torso takes the rest, placed so that the standing robot has
/// its centre of mass midway between the hips and the given inertia. The dynamics are linear in these four values.
/// </summary>
/// <param name="Mass">Of the whole robot [kg].</param>
/// <param name="PitchInertia">Of the whole robot, standing [kg m^2].</param>
/// <param name="LegMass">Of one leg [kg].</param>
/// <param name="RotorInertia">Of each motor, seen at its joint [kg m^2].</param>
internal readonly record struct MassModel(double Mass, double PitchInertia, double LegMass, double RotorInertia)
{
    /// <summary>The thigh's share of a leg's mass.</summary>
    public const double ThighShare = 0.75;

    public const double ShankShare = 1 - ThighShare;

    /// <summary>Legs of 10% of the mass together, and rotors of 1% of mass x thigh x shank.</summary>
    public static MassModel Typical(Robot robot) =>
        new(robot.Mass, robot.PitchInertia, 0.05 * robot.Mass, 0.01 * robot.Mass * robot.ThighLength * robot.ShankLength);

    /// <summary>Joint angles [rad] when standing: each foot under its hip, in the middle of the leg's range.</summary>
    public static HipKnee Standing(Robot robot, Leg leg) =>
        robot.Angles(leg, default, robot.HipPosition(leg, default) - new Vector2d(0, robot.LegLength.Middle));

    /// <summary>
    /// First [m] and second [m^2] moment of both standing legs about the torso's origin, for each kg of one leg.
    /// </summary>
    public static (Vector2d First, double Second) StandingLegs(Robot robot)
    {
        (Vector2d first, double second) = (default, 0);
        foreach (var leg in Legs.Both)
        {
            var points = robot.Points(leg, default, Standing(robot, leg));
            Vector2d thigh = 0.5 * (points.Hip + points.Knee), shank = 0.5 * (points.Knee + points.Foot);
            first += ThighShare * thigh + ShankShare * shank;
            second += ThighShare * (thigh.Dot(thigh) + robot.ThighLength * robot.ThighLength / 12)
                + ShankShare * (shank.Dot(shank) + robot.ShankLength * robot.ShankLength / 12);
        }

        return (first, second);
    }
}
