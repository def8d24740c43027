using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Planning.Full.LeastSquares;

/// <summary>Vector kernels on lengths that are multiples of four. The order of every sum is the same on any processor.</summary>
internal static class Lanes
{
    public const int Width = 4;

    public static int Floor(int index) => index & -Width;

    public static int Ceiling(int index) => Floor(index + Width - 1);

    /// <summary>y += k x, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double k, ReadOnlySpan<double> x)
    {
        ref double source = ref MemoryMarshal.GetReference(x), target = ref MemoryMarshal.GetReference(y[..x.Length]);
        for (nuint i = 0; i + Width <= (nuint)x.Length; i += Width)
        {
            (Vector256.LoadUnsafe(ref target, i) + k * Vector256.LoadUnsafe(ref source, i)).StoreUnsafe(ref target, i);
        }
    }

    /// <summary>x . y, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double left = ref MemoryMarshal.GetReference(x), right = ref MemoryMarshal.GetReference(y[..x.Length]);
        var sum = Vector256<double>.Zero;
        for (nuint i = 0; i + Width <= (nuint)x.Length; i += Width)
        {
            sum += Vector256.LoadUnsafe(ref left, i) * Vector256.LoadUnsafe(ref right, i);
        }

        var half = sum.GetLower() + sum.GetUpper();
        return half[0] + half[1];
    }
}
