namespace Jerboa.Solvers;

/// <summary>
/// A convex program of the search, with the state of the dual method on it. A child starts as a copy of its parent.
/// </summary>
internal sealed class Relaxation(LeastDistanceForm form)
{
    /// <summary>The node of each choice's tree whose region is imposed.</summary>
    public int[] Nodes { get; } = new int[form.Offsets.Length];

    /// <summary>The coordinates at the least objective that the active rows allow.</summary>
    public double[] Point { get; } = new double[form.Rest.Length];

    /// <summary>The objective there: a lower bound for the relaxation at every step.</summary>
    public double Value { get; set; }

    /// <summary>How its last solve ended.</summary>
    public Verdict Verdict { get; set; }

    /// <summary>The number of active rows.</summary>
    public int Count { get; set; }

    public Inequality[] Active { get; } = new Inequality[form.Size];

    public double[] Multipliers { get; } = new double[form.Stride];

    /// <summary>
    /// Rows over w. The first <see cref="Count"/> are the pseudoinverse of the active normals, and the rest are an orthonormal
    /// basis of the directions that those leave free.
    /// </summary>
    public double[] Basis { get; } = new double[form.Size * form.Stride];

    /// <summary>Goes back to the unconstrained optimum, and so sheds all rounding.</summary>
    public void Reset()
    {
        (Value, Count) = (form.Floor, 0);
        form.Rest.CopyTo(Point, 0);
        Array.Clear(Basis);
        for (int i = 0; i < form.Size; i++)
        {
            Basis[i * form.Stride + i] = 1;
        }
    }

    public void CopyFrom(Relaxation other)
    {
        (Value, Count) = (other.Value, other.Count);
        other.Nodes.AsSpan().CopyTo(Nodes);
        other.Point.AsSpan().CopyTo(Point);
        other.Active.AsSpan(0, Count).CopyTo(Active);
        other.Multipliers.AsSpan().CopyTo(Multipliers);
        other.Basis.AsSpan().CopyTo(Basis);
    }
}
