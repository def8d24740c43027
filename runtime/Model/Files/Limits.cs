namespace Jerboa;

/// <summary>The most that a file may hold. Each is far above real use; beyond it, a file is refused at once.</summary>
internal static class Limits
{
    public const int Megabyte = 1 << 20;

    public const int YamlBytes = 8 * Megabyte;

    public const int PlanBytes = 32 * Megabyte;

    public const int MapBytes = 64 * Megabyte;

    /// <summary>Of a height map: 2048 by 2048.</summary>
    public const int Cells = 1 << 22;

    /// <summary>The side of a height map's cell [m].</summary>
    public const double SmallestCell = 0.002;

    public const int LogBytes = 400 * Megabyte;

    /// <summary>Lists and maps inside one another.</summary>
    public const int Nesting = 16;

    /// <summary>Keys, scalars, lists and maps in one file.</summary>
    public const int Values = 2_000_000;

    public const int Aliases = 1000;

    public const int Segments = 50_000;

    /// <summary>On one link of a robot.</summary>
    public const int Shapes = 32;

    public const int Jumps = 1000;

    public const int Phases = 10_000;

    /// <summary>Rows of an exported trajectory.</summary>
    public const int Rows = 20_000_000;

    /// <summary>Duration of a plan [s].</summary>
    public const double Duration = 3600;

    /// <summary>Distance of the terrain from the origin along each axis [m]; a double resolves 2 nm there.</summary>
    public const double Coordinate = 1e7;

    /// <summary>The most jumps that fit in a plan's <see cref="Duration"/>, when each push takes a given time [s].</summary>
    public static int JumpsWith(double? stanceTime)
    {
        // Ample for a flight, a landing and a shift of weight [s].
        const double RestOfJump = 2.5;
        return (int)Math.Min(Jumps, Duration / (RestOfJump + stanceTime.GetValueOrDefault()));
    }
}
