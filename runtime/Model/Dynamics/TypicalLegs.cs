namespace Jerboa;

/// <summary>What is assumed of the legs of a robot whose file calls them massless: uniform rods, turned by rotors.</summary>
internal static class TypicalLegs
{
    /// <summary>One leg's share of the robot's mass.</summary>
    public const double LegShare = 0.05;

    /// <summary>The thigh's share of its leg's mass.</summary>
    public const double ThighShare = 0.75;

    /// <summary>A rotor's inertia at its joint, as a share of mass x thigh x shank.</summary>
    public const double RotorShare = 0.01;

    public static LegMasses Of(Robot robot)
    {
        double mass = LegShare * robot.Mass, rotor = RotorShare * robot.Mass * robot.ThighLength * robot.ShankLength;
        return new(Rod(ThighShare * mass, robot.ThighLength), Rod((1 - ThighShare) * mass, robot.ShankLength), new(rotor, rotor));
    }

    private static Inertial Rod(double mass, double length) => new(mass, new(0, -mass * length / 2), mass * length * length / 3);
}
