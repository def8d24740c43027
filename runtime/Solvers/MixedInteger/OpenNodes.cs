namespace Jerboa.Solvers;

/// <summary>Relaxations that wait, least bound first. Only their places in the trees are kept, in one reused block.</summary>
internal sealed class OpenNodes(int choices)
{
    private const int MostBytes = 48 << 20;

    private readonly PriorityQueue<int, double> queue = new();
    private readonly Stack<int> vacant = new();
    private int[] places = new int[16 * choices];

    /// <summary>Infinite when none waits.</summary>
    public double Bound => queue.TryPeek(out _, out double bound) ? bound : double.PositiveInfinity;

    /// <summary>Whether the search should go depth first, and add no more.</summary>
    public bool IsFull => (long)queue.Count * choices * sizeof(int) > MostBytes;

    public void Add(int[] nodes, double bound)
    {
        int start = vacant.TryPop(out int free) ? free : queue.Count * choices;
        if (start + choices > places.Length)
        {
            Array.Resize(ref places, 2 * places.Length);
        }

        nodes.CopyTo(places, start);
        queue.Enqueue(start, bound);
    }

    /// <summary>Removes the one of least bound, and writes its place in each tree.</summary>
    public void Take(int[] nodes)
    {
        int start = queue.Dequeue();
        places.AsSpan(start, choices).CopyTo(nodes);
        vacant.Push(start);
    }
}
