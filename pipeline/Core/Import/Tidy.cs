namespace Jerboa.Pipeline.Import;

/// <summary>
/// Rounds imported figures, so that the file is easy to read and the last bits of a rotation do not show in it.
/// </summary>
internal static class Tidy
{
    /// <summary>A length to a micrometre, or an angle to a microradian. Adding zero turns -0 into 0.</summary>
    public static double Fine(double value) => Math.Round(value, 6) + 0.0;

    public static Xyz Fine(Xyz point) => new(Fine(point.X), Fine(point.Y), Fine(point.Z));

    public static Vector2d Fine(Vector2d point) => new(Fine(point.X), Fine(point.Z));

    /// <summary>A mass, an inertia or a motor's figure, to six significant digits.</summary>
    public static double Figure(double value) => Quantum.Round(value, 6);

    /// <summary>A shape's coordinate, to 0.1 mm.</summary>
    public static Vector2d Coarse(Vector2d point) => new(Math.Round(Fine(point.X), 4) + 0.0, Math.Round(Fine(point.Z), 4) + 0.0);

    /// <summary>A shape's size, up to the next 0.1 mm.</summary>
    public static double Up(double length) => Math.Ceiling(Math.Round(length * 1e4, 2)) / 1e4 + 0.0;

    public static Interval Outward(Interval range) => new(0.0 - Up(-range.Min), Up(range.Max));
}
