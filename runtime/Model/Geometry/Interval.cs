namespace Jerboa;

/// <summary>The closed range from <paramref name="Min"/> to <paramref name="Max"/>.</summary>
public readonly record struct Interval(double Min, double Max)
{
    /// <summary>The midpoint.</summary>
    public double Middle => (Min + Max) / 2;

    /// <summary>Max less Min.</summary>
    public double Width => Max - Min;

    /// <summary>Whether the value lies in the range, ends included.</summary>
    public bool Contains(double value) => Min <= value && value <= Max;

    /// <summary>The point of the range nearest to the value.</summary>
    public double Clamp(double value) => Math.Max(Min, Math.Min(Max, value));

    /// <summary>The range with a margin more on each side.</summary>
    internal Interval Widened(double margin) => new(Min - margin, Max + margin);
}
