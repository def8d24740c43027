namespace Jerboa.Simulation;

/// <summary>How the built-in simulators keep shapes apart.</summary>
internal static class RigidContact
{
    /// <summary>More touches than these at once are ignored: the robot has long since crashed.</summary>
    public const int MostTouches = 32;

    /// <summary>Shapes this near [m] touch.</summary>
    public const double Margin = Slop / 2;

    /// <summary>Impulses are found to this share of the one that bears the weight for a step.</summary>
    public const double Tolerance = 1e-6;

    // A contact may sink this deep [m] before it is pushed out, at a rate [1/s] and up to a speed [m/s].
    private const double Slop = 1e-4, Recovery = 100, FastestRecovery = 1;

    /// <summary>The least speed [m/s] at which two shapes must part, at a distance [m] that is negative in an overlap.</summary>
    public static double PartingSpeed(double distance) => Math.Clamp(Recovery * (-distance - Slop), 0, FastestRecovery);
}
