using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// Dense kernels on rows padded to whole vectors. The width is fixed and products are never fused, so they round alike on
/// every processor.
/// </summary>
internal static unsafe class Lanes
{
    public const int Width = 4;

    public static int Padded(int length, int multiple = Width) => (length + multiple - 1) / multiple * multiple;

    public static int Floor(int index) => index & -Width;

    public static int Ceiling(int index) => Floor(index + Width - 1);

    /// <summary>a . b, over the length of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (double* left = &MemoryMarshal.GetReference(a), right = &MemoryMarshal.GetReference(b[..a.Length]))
        {
            return Dot(left, right, Floor(a.Length));
        }
    }

    /// <summary>target += k source, over the length of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double k, ReadOnlySpan<double> source)
    {
        fixed (double* to = &MemoryMarshal.GetReference(target[..source.Length]), from = &MemoryMarshal.GetReference(source))
        {
            AddScaled(to, k, from, Floor(source.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* a, double* b, int length)
    {
        var sum = Vector256<double>.Zero;
        for (nint i = 0; i < length; i += Width)
        {
            sum += Vector256.Load(a + i) * Vector256.Load(b + i);
        }

        return Sum(sum);
    }

    /// <summary>target += k source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double* target, double k, double* source, int length)
    {
        var factor = Vector256.Create(k);
        for (nint i = 0; i < length; i += Width)
        {
            (Vector256.Load(target + i) + factor * Vector256.Load(source + i)).Store(target + i);
        }
    }

    /// <summary>target += a u + b v + c w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddThree(double* target, double a, double* u, double b, double* v, double c, double* w, int length)
    {
        for (nint i = 0; i < length; i += Width)
        {
            var sum = a * Vector256.Load(u + i) + b * Vector256.Load(v + i) + c * Vector256.Load(w + i);
            (Vector256.Load(target + i) + sum).Store(target + i);
        }
    }

    /// <summary>target = k source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetScaled(double* target, double k, double* source, int length)
    {
        var factor = Vector256.Create(k);
        for (nint i = 0; i < length; i += Width)
        {
            (factor * Vector256.Load(source + i)).Store(target + i);
        }
    }

    /// <summary>product = matrix vector, for a matrix stored by rows of the vector's length. Four rows share each load.</summary>
    public static void Multiply(double* product, double* matrix, int rows, double* vector, int length)
    {
        int row = 0;
        for (; row + 4 <= rows; row += 4, matrix += 4 * length)
        {
            MultiplyFour(product + row, matrix, length, vector, length);
        }

        for (; row < rows; row++, matrix += length)
        {
            product[row] = Dot(matrix, vector, length);
        }
    }

    /// <summary>The products of a vector with four rows that lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyFour(double* product, double* rows, int stride, double* vector, int length)
    {
        Vector256<double> a = default, b = default, c = default, d = default;
        double* second = rows + stride, third = second + stride, fourth = third + stride;
        for (nint i = 0; i < length; i += Width)
        {
            var x = Vector256.Load(vector + i);
            a += x * Vector256.Load(rows + i);
            b += x * Vector256.Load(second + i);
            c += x * Vector256.Load(third + i);
            d += x * Vector256.Load(fourth + i);
        }

        (product[0], product[1], product[2], product[3]) = (Sum(a), Sum(b), Sum(c), Sum(d));
    }

    /// <summary>The least of value / rate over positive rates, and its index; infinite when there are none.</summary>
    public static (double Ratio, int Index) LeastRatio(double* values, double* rates, int count)
    {
        Vector256<double> least = Vector256.Create(double.PositiveInfinity), where = default, index = Vector256<double>.Indices;
        for (nint i = 0; i < count; i += Width, index += Vector256.Create<double>(Width))
        {
            Vector256<double> rate = Vector256.Load(rates + i), ratio = Vector256.Load(values + i) / rate;
            var better = Vector256.GreaterThan(rate, default) & Vector256.LessThan(ratio, least)
                & Vector256.LessThan(index, Vector256.Create<double>(count));
            least = Vector256.ConditionalSelect(better, ratio, least);
            where = Vector256.ConditionalSelect(better, index, where);
        }

        double smallest = double.MinNative(double.MinNative(least[0], least[1]), double.MinNative(least[2], least[3]));
        return (Math.Max(smallest, 0), (int)where[Vector256.IndexOf(least, smallest)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> lanes)
    {
        var pair = lanes.GetLower() + lanes.GetUpper();
        return pair[0] + pair[1];
    }
}
