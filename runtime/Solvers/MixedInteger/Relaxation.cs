namespace Jerboa.Solvers;

/// <summary>
/// A convex program of the search, with the state of the dual method on it. A child starts as a copy of its parent.
/// </summary>
internal sealed class Relaxation(LeastDistanceForm form) : ActiveSet<Inequality>(form.Size, Dependence)
{
    /// <summary>Just above rounding: every answer is checked against the rows, so a long step does no harm.</summary>
    private const double Dependence = 1e-11;

    /// <summary>The node of each choice's tree whose region is imposed.</summary>
    public int[] Nodes { get; } = new int[form.Offsets.Length];

    /// <summary>The coordinates at the least objective that the active rows allow.</summary>
    public double[] Point { get; } = new double[form.Rest.Length];

    /// <summary>How its last solve ended.</summary>
    public Verdict Verdict { get; set; }

    /// <summary>Goes back to the unconstrained optimum.</summary>
    public void Reset()
    {
        Reset(form.Size, form.Floor);
        form.Rest.CopyTo(Point, 0);
    }

    public void CopyFrom(Relaxation other)
    {
        base.CopyFrom(other);
        other.Nodes.AsSpan().CopyTo(Nodes);
        other.Point.AsSpan().CopyTo(Point);
    }
}
