namespace Jerboa.Planning.Program;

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

/// <summary>A range for each part of a pose, twist or wrench.</summary>
internal readonly record struct Box(Interval X, Interval Z, Interval Pitch)
{
    public static Box Empty => new(Ranges.Empty, Ranges.Empty, Ranges.Empty);

    /// <summary>The greatest length of the x and z parts.</summary>
    public double Radius => new Vector2d(X.Magnitude(), Z.Magnitude()).Length;

    public Box Union(Box b) => new(X.Union(b.X), Z.Union(b.Z), Pitch.Union(b.Pitch));

    public Box Union(double x, double z, double pitch) => new(X.Union(x), Z.Union(z), Pitch.Union(pitch));

    public Box Minus(Box b) => new(X.Minus(b.X), Z.Minus(b.Z), Pitch.Minus(b.Pitch));

    /// <summary>A new variable for each part.</summary>
    public Spatial Variables(MixedIntegerProgram program) =>
        new(program.Variable(X), program.Variable(Z), program.Variable(Pitch));
}
