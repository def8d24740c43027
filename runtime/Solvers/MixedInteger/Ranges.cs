namespace Jerboa.Solvers;

/// <summary>Interval arithmetic for the bounds of the program.</summary>
internal static class Ranges
{
    /// <summary>Holds nothing: the start of a union.</summary>
    public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public static Interval Within(double radius) => new(-radius, radius);

    public static Interval Point(double value) => new(value, value);

    public static double Magnitude(this Interval a) => Math.Max(-a.Min, a.Max);

    public static Interval Union(this Interval a, Interval b) => new(Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max));

    public static Interval Union(this Interval a, double value) => a.Union(Point(value));

    /// <summary>The common part; its width is negative when there is none.</summary>
    public static Interval Overlap(this Interval a, Interval b) => new(Math.Max(a.Min, b.Min), Math.Min(a.Max, b.Max));

    public static Interval Plus(this Interval a, Interval b) => new(a.Min + b.Min, a.Max + b.Max);

    public static Interval Minus(this Interval a, Interval b) => new(a.Min - b.Max, a.Max - b.Min);

    public static Interval Times(this Interval a, double k) => Point(k * a.Min).Union(k * a.Max);

    public static Interval Times(this Interval a, Interval b) => a.Times(b.Min).Union(a.Times(b.Max));
}
