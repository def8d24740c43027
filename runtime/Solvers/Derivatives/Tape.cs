using System.Numerics;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>The memory of one evaluation's gradients and curves. It stops growing after the first few.</summary>
internal sealed class Tape
{
    private double[] gradients = GC.AllocateUninitializedArray<double>(1 << 14);
    private Differentiable[] points = new Differentiable[512];
    private int gradientsUsed;
    private int pointsUsed;

    /// <summary>Where a new gradient is summed, with an entry for every unknown. It is zero between uses.</summary>
    public double[] Sum { get; } = new double[Evaluation.Capacity];

    public void Rewind() => (gradientsUsed, pointsUsed) = (0, 0);

    public Span<double> Gradient(int offset, int length) => gradients.AsSpan(offset, length);

    /// <summary>Moves some blocks of <see cref="Sum"/> onto the tape, and returns their offset.</summary>
    public unsafe int KeepSum(ulong blocks)
    {
        if (gradientsUsed + Evaluation.Capacity > gradients.Length)
        {
            Array.Resize(ref gradients, 2 * gradients.Length);
        }

        int offset = gradientsUsed;
        fixed (double* sum = Sum, kept = gradients)
        {
            int used = offset;
            for (ulong left = blocks; left != 0; left &= left - 1, used += Lanes.Width)
            {
                double* block = sum + Lanes.Width * BitOperations.TrailingZeroCount(left);
                Vector256.Load(block).Store(kept + used);
                Vector256<double>.Zero.Store(block);
            }

            gradientsUsed = used;
        }

        return offset;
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
}
