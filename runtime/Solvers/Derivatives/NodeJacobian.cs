using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// The gradients of some <see cref="NodeRows"/> by the unknowns, kept as a product: a row's derivatives by the quantities of its
/// node, times the gradients of those quantities. Its columns are only the blocks of unknowns that the phase depends on.
/// </summary>
internal sealed unsafe class NodeJacobian
{
    /// <summary>So many rows go into the normal matrix together. They fit the nearest cache.</summary>
    private const int Batch = 24;

    /// <summary>Of this phase alone, so that the phases can be gathered at the same time.</summary>
    private readonly NormalEquations own = new();

    /// <summary>Where each quantity that varies begins in <see cref="gradients"/>.</summary>
    private readonly int[] starts = new int[Dual.Slots];

    private NodeRows source = null!;
    private ulong blocks;
    private int width;

    /// <summary>A bit for each quantity that depends on an unknown.</summary>
    private uint varying;

    /// <summary>By quantity, then by node, then by column.</summary>
    private float[] gradients = [];

    public void Set(NodeRows rows)
    {
        source = rows;
        blocks = 0;
        varying = 0;
        for (int quantity = 0; quantity < Dual.Slots; quantity++)
        {
            foreach (ref readonly var point in rows.Curves[quantity].Points)
            {
                blocks |= point.Blocks;
                varying |= point.Blocks == 0 ? 0 : 1u << quantity;
            }
        }

        width = Lanes.Padded(Lanes.Width * BitOperations.PopCount(blocks), Singles.Stride);
        int each = rows.Nodes.Length * width, size = BitOperations.PopCount(varying) * each, start = 0;
        if (gradients.Length < size)
        {
            gradients = GC.AllocateUninitializedArray<float>(2 * size);
        }

        for (uint left = varying; left != 0; left &= left - 1, start += each)
        {
            int quantity = BitOperations.TrailingZeroCount(left);
            starts[quantity] = start;
            SetQuantity(quantity);
        }
    }

    /// <summary>rates = J direction.</summary>
    public void Multiply(double[] direction, Span<double> rates)
    {
        float* columns = stackalloc float[width];
        Pick(direction, columns);
        Span<PerQuantity> changes = stackalloc PerQuantity[source.Nodes.Length];
        fixed (float* all = gradients)
        {
            for (int node = 0; node < changes.Length; node++)
            {
                for (uint left = varying; left != 0; left &= left - 1)
                {
                    int quantity = BitOperations.TrailingZeroCount(left);
                    changes[node][quantity] = Singles.Dot(all + starts[quantity] + node * width, columns, width);
                }
            }
        }

        rates.Clear();
        foreach (ref readonly var part in source.Parts)
        {
            rates[part.Row] += Singles.Dot(part.Derivatives, changes[part.Node]);
        }
    }

    /// <summary>Makes normal equations of the rows, in this phase's own columns, for <see cref="AddGathered"/>.</summary>
    public void Gather(ReadOnlySpan<double> weights, ReadOnlySpan<double> residuals)
    {
        int count = BitOperations.PopCount(blocks);
        own.Reset(Lanes.Width * count, 0);
        AddRows(weights, residuals, own, (ulong)((UInt128.One << count) - 1));
    }

    public void AddGathered(NormalEquations equations) => equations.Add(blocks, own);

    /// <summary>Adds the rows whose weight is not zero to equations in all the unknowns.</summary>
    public void AddRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> residuals, NormalEquations equations) =>
        AddRows(weights, residuals, equations, blocks);

    /// <summary>Only the rows with a weight are ever multiplied out.</summary>
    [SkipLocalsInit]
    private void AddRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> residuals, NormalEquations equations, ulong columns)
    {
        Span<double> batchWeights = stackalloc double[Batch], batchResiduals = stackalloc double[Batch];
        Span<double> batch = stackalloc double[Batch * width];
        int count = 0, lastRow = -1;
        fixed (float* all = gradients)
        {
            foreach (ref readonly var part in source.Parts)
            {
                if (weights[part.Row] == 0)
                {
                    continue;
                }

                if (part.Row != lastRow)
                {
                    if (count == Batch)
                    {
                        equations.Add(columns, batch, width, batchWeights, batchResiduals);
                        count = 0;
                    }

                    batchWeights[count] = weights[part.Row];
                    batchResiduals[count] = residuals[part.Row];
                    lastRow = part.Row;
                    batch.Slice(count++ * width, width).Clear();
                }

                var row = batch.Slice((count - 1) * width, width);
                Singles.AddCombination(row, part.Derivatives, part.Quantities & varying, all + part.Node * width, starts);
            }
        }

        if (count > 0)
        {
            equations.Add(columns, batch, width, batchWeights[..count], batchResiduals);
        }
    }

    /// <summary>At each node, a quantity's gradient is those of its control points times the Bernstein polynomials.</summary>
    [SkipLocalsInit]
    private void SetQuantity(int quantity)
    {
        var points = source.Curves[quantity].Points;
        float* pointGradients = stackalloc float[points.Length * width];
        new Span<float>(pointGradients, points.Length * width).Clear();
        for (int i = 0; i < points.Length; i++)
        {
            Spread(points[i], pointGradients + i * width);
        }

        fixed (float* all = gradients)
        {
            float* target = all + starts[quantity];
            foreach (var node in source.Nodes)
            {
                Singles.Combine(target, node.SingleBernstein(points.Length - 1), pointGradients, width);
                target += width;
            }
        }
    }

    /// <summary>Writes a value's gradient into columns that are zero.</summary>
    private void Spread(in Differentiable value, float* columns)
    {
        fixed (double* gradient = value.Gradient)
        {
            double* block = gradient;
            for (ulong left = value.Blocks; left != 0; left &= left - 1, block += Lanes.Width)
            {
                ulong earlier = (left - 1) & ~left;
                Singles.Narrow(Vector256.Load(block)).Store(columns + Lanes.Width * BitOperations.PopCount(blocks & earlier));
            }
        }
    }

    /// <summary>Writes the entries of a vector of all unknowns that are this phase's.</summary>
    private void Pick(double[] vector, float* columns)
    {
        for (ulong left = blocks; left != 0; left &= left - 1, columns += Lanes.Width)
        {
            Singles.Narrow(Vector256.Create(vector, Lanes.Width * BitOperations.TrailingZeroCount(left))).Store(columns);
        }
    }
}
