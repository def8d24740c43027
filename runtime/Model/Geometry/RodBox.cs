using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa;

/// <summary>The bounding box of a capsule. It rules out most pairs of shapes in a few instructions.</summary>
internal readonly struct RodBox(in Rod rod)
{
    private readonly Vector128<float> least = Vector128.MinNative(Lanes(rod.From), Lanes(rod.To)) - Around(rod.Radius);
    private readonly Vector128<float> most = Vector128.MaxNative(Lanes(rod.From), Lanes(rod.To)) + Around(rod.Radius);

    /// <summary>Whether two boxes are no farther apart than a distance [m].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWithin(in RodBox other, float distance)
    {
        var gaps = Vector128.MaxNative(Vector128.MaxNative(least - other.most, other.least - most), Vector128<float>.Zero);
        return Vector128.Dot(gaps, gaps) <= distance * distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Lanes(Xyz point) => Vector128.Create((float)point.X, (float)point.Y, (float)point.Z, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Around(double radius) => Vector128.Create((float)radius);
}
