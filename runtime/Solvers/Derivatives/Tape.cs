using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// The memory of one evaluation's gradients and curves. A gradient is a run of entries, each a block of four unknowns with its
/// number. It stops growing after the first few evaluations.
/// </summary>
internal sealed unsafe class Tape
{
    private const int FirstEntries = 4096, BlocksPerWord = 64;

    private double[] gradients = GC.AllocateUninitializedArray<double>(Lanes.Width * FirstEntries);
    private int[] blocks = GC.AllocateUninitializedArray<int>(FirstEntries);
    private Differentiable[] points = new Differentiable[512];

    /// <summary>
    /// Where a new gradient is summed, and a bit for each block that it has touched. Both are zero between uses.
    /// </summary>
    private double[] sum = new double[Lanes.Width * BlocksPerWord];
    private ulong[] touched = new ulong[1];

    private int entriesUsed;
    private int pointsUsed;

    public void Rewind() => (entriesUsed, pointsUsed) = (0, 0);

    public ReadOnlySpan<double> Gradient(int first, int count) => gradients.AsSpan(Lanes.Width * first, Lanes.Width * count);

    public ReadOnlySpan<int> Blocks(int first, int count) => blocks.AsSpan(first, count);

    /// <summary>A value that changes with one unknown alone, at a rate.</summary>
    public Differentiable Unknown(int index, double value, double rate)
    {
        while (index >= sum.Length)
        {
            (sum, touched) = (new double[2 * sum.Length], new ulong[2 * touched.Length]);
        }

        sum[index] = rate;
        Touch(index / Lanes.Width);
        return Keep(value);
    }

    /// <summary>Adds k times a value's gradient to the one that is being summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Differentiable term, double k)
    {
        fixed (double* target = sum, gradient = term.Gradient)
        {
            double* source = gradient;
            foreach (int block in term.Blocks)
            {
                double* to = target + Lanes.Width * block;
                (Vector256.Load(to) + k * Vector256.Load(source)).Store(to);
                Touch(block);
                source += Lanes.Width;
            }
        }
    }

    /// <summary>A value with the gradient that has been summed.</summary>
    public Differentiable Keep(double value)
    {
        if (entriesUsed + BlocksPerWord * touched.Length > blocks.Length)
        {
            Array.Resize(ref blocks, 2 * (blocks.Length + BlocksPerWord * touched.Length));
            Array.Resize(ref gradients, Lanes.Width * blocks.Length);
        }

        int first = entriesUsed, used = first;
        fixed (double* summed = sum, kept = gradients)
        {
            for (int word = 0; word < touched.Length; touched[word++] = 0)
            {
                for (ulong left = touched[word]; left != 0; left &= left - 1, used++)
                {
                    int block = blocks[used] = BlocksPerWord * word + BitOperations.TrailingZeroCount(left);
                    Vector256.Load(summed + Lanes.Width * block).Store(kept + Lanes.Width * used);
                    Vector256<double>.Zero.Store(summed + Lanes.Width * block);
                }
            }
        }

        entriesUsed = used;
        return new(this, value, first, used - first);
    }

    /// <summary>Room for the control points of a curve.</summary>
    public ArraySegment<Differentiable> Points(int count)
    {
        if (pointsUsed + count > points.Length)
        {
            (points, pointsUsed) = (new Differentiable[2 * points.Length], 0);
        }

        pointsUsed += count;
        return new(points, pointsUsed - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int block) => touched[(uint)block / BlocksPerWord] |= 1UL << block;
}
