using System.Runtime.Intrinsics;

namespace Jerboa.Solvers;

/// <summary>
/// A matrix in blocks of sixteen rows, each stored by columns and without its zero ones. A stance depends on few variables
/// of the others, so a program of several jumps is mostly zeros.
/// </summary>
internal sealed unsafe class BlockedMatrix
{
    public const int Height = 4 * Lanes.Width;

    private readonly double[] entries;
    private readonly int[] columns, ends;

    /// <summary>Packs a matrix that is stored by rows of a given length, and has a whole number of blocks.</summary>
    public BlockedMatrix(double[] rows, int length)
    {
        List<double> kept = new(rows.Length);
        List<int> used = [];
        Span<double> part = stackalloc double[Height];
        ends = new int[rows.Length / length / Height];
        for (int block = 0; block < ends.Length; block++)
        {
            for (int column = 0; column < length; column++)
            {
                bool zero = true;
                for (int i = 0; i < Height; i++)
                {
                    part[i] = rows[(block * Height + i) * length + column];
                    zero &= part[i] == 0;
                }

                if (!zero)
                {
                    kept.AddRange(part);
                    used.Add(column);
                }
            }

            ends[block] = used.Count;
        }

        (entries, columns) = ([.. kept], [.. used]);
    }

    /// <summary>target += this vector.</summary>
    public void AddProduct(double* target, double* vector)
    {
        fixed (double* first = entries)
        {
            double* entry = first;
            int next = 0;
            foreach (int end in ends)
            {
                Vector256<double> a = default, b = default, c = default, d = default;
                foreach (int column in columns.AsSpan(next..end))
                {
                    var x = Vector256.Create(vector[column]);
                    a += x * Vector256.Load(entry);
                    b += x * Vector256.Load(entry + 4);
                    c += x * Vector256.Load(entry + 8);
                    d += x * Vector256.Load(entry + 12);
                    entry += Height;
                }

                (Vector256.Load(target) + a).Store(target);
                (Vector256.Load(target + 4) + b).Store(target + 4);
                (Vector256.Load(target + 8) + c).Store(target + 8);
                (Vector256.Load(target + 12) + d).Store(target + 12);
                next = end;
                target += Height;
            }
        }
    }
}
