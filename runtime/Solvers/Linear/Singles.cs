using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>Kernels like those of <see cref="Lanes"/>, for derivatives in single precision.</summary>
internal static unsafe class Singles
{
    /// <summary>Rows are padded to a multiple of this: two vectors.</summary>
    public const int Stride = 2 * Width;

    private const int Width = 8;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Vector128<float> Narrow(Vector256<double> block) => Vector256.Narrow(block, block).GetLower();

    [MethodImpl(Inline)]
    public static float Dot(float* a, float* b, int length)
    {
        var sum = Vector256<float>.Zero;
        for (nint i = 0; i < length; i += Stride)
        {
            sum += Vector256.Load(a + i) * Vector256.Load(b + i) + Vector256.Load(a + i + Width) * Vector256.Load(b + i + Width);
        }

        return Sum(sum);
    }

    [MethodImpl(Inline)]
    public static float Dot(in PerQuantity a, in PerQuantity b) =>
        Sum(Third(a, 0) * Third(b, 0) + Third(a, 1) * Third(b, 1) + Third(a, 2) * Third(b, 2));

    /// <summary>target = sum of factor times row, for rows of a length.</summary>
    [MethodImpl(Inline)]
    public static void Combine(float* target, ReadOnlySpan<float> factors, float* rows, int length)
    {
        for (nint column = 0; column < length; column += Stride)
        {
            Vector256<float> low = default, high = default;
            float* row = rows + column;
            foreach (float factor in factors)
            {
                var k = Vector256.Create(factor);
                low += k * Vector256.Load(row);
                high += k * Vector256.Load(row + Width);
                row += length;
            }

            low.Store(target + column);
            high.Store(target + column + Width);
        }
    }

    /// <summary>target += sum of factor times row, over the rows whose bits are set. Each begins at its start.</summary>
    [MethodImpl(Inline)]
    public static void AddCombination(
        Span<double> target, ReadOnlySpan<float> factors, uint chosen, float* rows, ReadOnlySpan<int> starts)
    {
        for (int column = 0; column < target.Length; column += Stride)
        {
            Vector256<float> low = default, high = default;
            for (uint left = chosen; left != 0; left &= left - 1)
            {
                int i = BitOperations.TrailingZeroCount(left);
                var k = Vector256.Create(factors[i]);
                float* row = rows + starts[i] + column;
                low += k * Vector256.Load(row);
                high += k * Vector256.Load(row + Width);
            }

            AddWidened(target.Slice(column, Width), low);
            AddWidened(target.Slice(column + Width, Width), high);
        }
    }

    [MethodImpl(Inline)]
    private static void AddWidened(Span<double> target, Vector256<float> source)
    {
        var upper = target[Lanes.Width..];
        (Vector256.Create<double>(target) + Vector256.WidenLower(source)).CopyTo(target);
        (Vector256.Create<double>(upper) + Vector256.WidenUpper(source)).CopyTo(upper);
    }

    [MethodImpl(Inline)]
    private static Vector256<float> Third(in PerQuantity numbers, nuint which) =>
        Vector256.LoadUnsafe(in numbers[0], which * Width);

    [MethodImpl(Inline)]
    private static float Sum(Vector256<float> lanes)
    {
        var four = lanes.GetLower() + lanes.GetUpper();
        var two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two[0] + two[1];
    }
}
