namespace Jerboa;

/// <summary>A shape seen from the side: all points within a radius of a line piece [m, in its link's frame].</summary>
/// <param name="From">One end.</param>
/// <param name="To">The other end; the same point for a disc.</param>
/// <param name="Radius">May be zero.</param>
internal readonly record struct Capsule(Vector2d From, Vector2d To, double Radius)
{
    public static Interval Everywhere => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// The range of y that it takes up [m, from the robot's centre plane, on the left side]. Two shapes can meet only where
    /// theirs overlap.
    /// </summary>
    public Interval Across { get; init; } = Everywhere;

    /// <summary>Whether it touches another in the same frame, seen from the side.</summary>
    public bool Touches(Capsule other) => Pieces.Distance(From, To, other.From, other.To) <= Radius + other.Radius;
}
