using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>An upright rectangle [m] around something, by which most distances are found to be too large to matter.</summary>
internal readonly record struct Extent(double Left, double Right, double Bottom, double Top)
{
    /// <summary>Around a line piece with a radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extent Around(Vector2d a, Vector2d b, double radius) => new(
        double.MinNative(a.X, b.X) - radius,
        double.MaxNative(a.X, b.X) + radius,
        double.MinNative(a.Z, b.Z) - radius,
        double.MaxNative(a.Z, b.Z) + radius);

    /// <summary>Around the solid column under a terrain segment.</summary>
    public static Extent Under(in Segment ground) =>
        new(ground.From.X, ground.To.X, double.NegativeInfinity, double.MaxNative(ground.From.Z, ground.To.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extent Union(in Extent other) => new(
        double.MinNative(Left, other.Left),
        double.MaxNative(Right, other.Right),
        double.MinNative(Bottom, other.Bottom),
        double.MaxNative(Top, other.Top));

    /// <summary>A lower bound on the distance between what is in the two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GapTo(in Extent other) => double.MaxNative(
        double.MaxNative(Left - other.Right, other.Left - Right), double.MaxNative(Bottom - other.Top, other.Bottom - Top));
}
