using System.Runtime.CompilerServices;

namespace Jerboa.Checking;

/// <summary>An <see cref="Xyz"/> over a stretch of time.</summary>
internal readonly struct SeriesXyz
{
    public readonly Series X, Y, Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SeriesXyz(in Series x, in Series y, in Series z)
    {
        X = x;
        Y = y;
        Z = z;
    }

    /// <summary>The polynomials' value halfway through the stretch.</summary>
    public Xyz Halfway => new(X.Halfway, Y.Halfway, Z.Halfway);

    public Xyz Mean => new(X.Mean, Y.Mean, Z.Mean);

    /// <summary>The farthest that the vector can be from its polynomials.</summary>
    public double Error => X.Error + Y.Error + Z.Error;

    public static implicit operator SeriesXyz(Xyz constant) => new(constant.X, constant.Y, constant.Z);

    public static SeriesXyz operator +(in SeriesXyz a, in SeriesXyz b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static SeriesXyz operator -(in SeriesXyz a, in SeriesXyz b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static SeriesXyz operator *(double k, in SeriesXyz a) => new(k * a.X, k * a.Y, k * a.Z);

    public static SeriesXyz operator *(in Series k, in SeriesXyz a) => new(k * a.X, k * a.Y, k * a.Z);

    /// <summary>From three values that follow each other.</summary>
    public static SeriesXyz Of(ReadOnlySpan<Series> values) => new(values[0], values[1], values[2]);

    /// <summary>The cross product of a constant and a vector.</summary>
    public static SeriesXyz Cross(Xyz a, in SeriesXyz b) =>
        new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

    public Series Along(Xyz axis) => axis.X * X + axis.Y * Y + axis.Z * Z;

    public Series Dot(in SeriesXyz other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <inheritdoc cref="Series.Integral"/>
    public SeriesXyz Integral(double duration) => new(X.Integral(duration), Y.Integral(duration), Z.Integral(duration));

    /// <summary>The room of a rule that the vector must be zero: minus its largest part along an axis.</summary>
    public Room RoomFromZero(Interval time) => X.RoomFromZero(time).And(Y.RoomFromZero(time)).And(Z.RoomFromZero(time));
}
