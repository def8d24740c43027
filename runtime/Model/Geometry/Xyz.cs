namespace Jerboa;

/// <summary>A vector in space: x forward, y left, z up.</summary>
public readonly record struct Xyz(double X, double Y, double Z)
{
    internal double Length => Math.Sqrt(Dot(this));

    /// <summary>Its part in the plane of the jump.</summary>
    internal Vector2d Sagittal => new(X, Z);

    /// <summary>Sum.</summary>
    public static Xyz operator +(Xyz a, Xyz b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Difference.</summary>
    public static Xyz operator -(Xyz a, Xyz b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Opposite.</summary>
    public static Xyz operator -(Xyz a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>Scaled vector.</summary>
    public static Xyz operator *(double k, Xyz a) => new(k * a.X, k * a.Y, k * a.Z);

    internal double Dot(Xyz other) => X * other.X + Y * other.Y + Z * other.Z;

    internal Xyz Cross(Xyz other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}
