using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// (damping I + sum of weight a a^T) d = -sum of weight r a, kept up to date as rows come and go. Only the upper triangle is
/// stored, in panels of four columns. A panel's rows follow each other, so each <see cref="Tile"/> is in one piece.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class NormalEquations
{
    private const int Width = Lanes.Width;

    public int Panels { get; private set; }

    /// <summary>The tiles, each at its <see cref="Tile.Place"/>.</summary>
    public double[] Matrix { get; private set; } = [];

    /// <summary>The first tile in use in each panel.</summary>
    public int[] Outline { get; } = new int[Evaluation.Capacity / Width];

    public double[] Right { get; } = new double[Evaluation.Capacity];

    public void Reset(int unknowns, double damping)
    {
        Panels = Lanes.Ceiling(unknowns) / Width;
        int size = Tile.Place(0, Panels);
        if (Matrix.Length < size)
        {
            Matrix = new double[size];
        }

        Array.Clear(Matrix, 0, size);
        Array.Clear(Right);
        for (int panel = 0; panel < Panels; panel++)
        {
            Outline[panel] = panel;
            for (int i = 0; i < Width; i++)
            {
                Matrix[Tile.Place(panel, panel) + i * Width + i] = damping;
            }
        }
    }

    /// <summary>Adds a row with its gradient. A negative weight takes one out.</summary>
    public void Add(in Differentiable row, double weight, double residual) =>
        Add(row.Blocks, row.Gradient, 0, [weight], [residual]);

    /// <summary>Adds rows that lie a stride apart, and hold only some <see cref="Differentiable.Blocks"/> of unknowns.</summary>
    public void Add(
        ulong blocks, ReadOnlySpan<double> gradients, int stride, ReadOnlySpan<double> weights, ReadOnlySpan<double> residuals)
    {
        double* weighted = stackalloc double[weights.Length * Width];
        fixed (double* matrix = Matrix, rows = gradients)
        {
            double* across = rows;
            for (ulong columns = blocks; columns != 0; columns &= columns - 1, across += Width)
            {
                int panel = Enter(columns, blocks);
                var right = Vector256.Create(Right, Width * panel);
                for (int k = 0; k < weights.Length; k++)
                {
                    var entries = weights[k] * Vector256.Load(across + k * stride);
                    entries.Store(weighted + k * Width);
                    right -= residuals[k] * entries;
                }

                right.CopyTo(Right, Width * panel);
                double* top = matrix + Tile.Place(0, panel), down = rows;
                for (ulong left = blocks; down <= across; left &= left - 1, down += Width)
                {
                    var products = Tile.Products(down, stride, weighted, weights.Length);
                    products.AddTo(top + Tile.Size * BitOperations.TrailingZeroCount(left));
                }
            }
        }
    }

    /// <summary>Adds equations whose unknowns are only some blocks of these.</summary>
    public void Add(ulong blocks, NormalEquations part)
    {
        fixed (double* matrix = Matrix, other = part.Matrix)
        {
            int own = 0;
            for (ulong columns = blocks; columns != 0; columns &= columns - 1, own++)
            {
                int panel = Enter(columns, blocks);
                Lanes.AddScaled(Right.AsSpan(Width * panel), 1, part.Right.AsSpan(Width * own, Width));
                ulong left = blocks;
                for (int tile = 0; tile <= own; tile++, left &= left - 1)
                {
                    double* target = matrix + Tile.Place(BitOperations.TrailingZeroCount(left), panel);
                    Tile.At(other + Tile.Place(tile, own)).AddTo(target);
                }
            }
        }
    }

    /// <summary>The panel of the lowest bit of the columns, with its outline raised to the first of the blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Enter(ulong columns, ulong blocks)
    {
        int panel = BitOperations.TrailingZeroCount(columns);
        Outline[panel] = Math.Min(Outline[panel], BitOperations.TrailingZeroCount(blocks));
        return panel;
    }
}
