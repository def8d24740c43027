namespace Jerboa.Checking;

/// <summary>The turn of a link about one of its parent's axes, over a stretch of time.</summary>
internal readonly struct Hinge
{
    public const int AboutX = 0, AboutY = 1, AboutZ = 2;

    public readonly int Axis;
    public readonly Series Cos, Sin;

    public Hinge(int axis, in Series angle)
    {
        var direction = angle.Direction();
        (Axis, Cos, Sin) = (axis, direction.X, -direction.Z);
    }

    /// <summary>A vector of the link, along its parent's axes.</summary>
    public SeriesXyz ToParent(in SeriesXyz vector) => Turned(vector, Sin);

    /// <summary>A vector of the parent, along the link's axes.</summary>
    public SeriesXyz ToLink(in SeriesXyz vector) => Turned(vector, -Sin);

    /// <summary>The vector of some size along the hinge's axis.</summary>
    public SeriesXyz Along(in Series size) => Axis switch
    {
        AboutX => new(size, default, default),
        AboutY => new(default, size, default),
        _ => new(default, default, size),
    };

    /// <summary>A vector's part along the hinge's axis.</summary>
    public Series PartOf(in SeriesXyz vector) => vector.Along(Xyz.Axis(Axis));

    /// <summary>vector x (rate along the hinge's axis).</summary>
    public SeriesXyz Cross(in SeriesXyz vector, in Series rate) => Axis switch
    {
        AboutX => new(default, vector.Z * rate, -(vector.Y * rate)),
        AboutY => new(-(vector.Z * rate), default, vector.X * rate),
        _ => new(vector.Y * rate, -(vector.X * rate), default),
    };

    private SeriesXyz Turned(in SeriesXyz v, in Series sin) => Axis switch
    {
        AboutX => new(v.X, Cos * v.Y - sin * v.Z, Cos * v.Z + sin * v.Y),
        AboutY => new(Cos * v.X + sin * v.Z, v.Y, Cos * v.Z - sin * v.X),
        _ => new(Cos * v.X - sin * v.Y, Cos * v.Y + sin * v.X, v.Z),
    };
}
