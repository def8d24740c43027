namespace Jerboa.Solvers;

/// <summary>
/// Picks the choice to split. A split raises the bound about in proportion to how far the choice's point is from its nearest
/// leaf; the rate of each choice is learnt by trying it the first few times (reliability branching).
/// </summary>
/// <param name="relaxations">The convex programs.</param>
/// <param name="inOrder">Whether to split the first choice that needs it instead, which takes no trials.</param>
internal sealed unsafe class Branching(Relaxations relaxations, bool inOrder)
{
    /// <summary>A point lies in a leaf when it breaks it by no more than this, in its units.</summary>
    public const double Tolerance = 1e-5;

    /// <summary>A choice's rate is trusted after this many trials.</summary>
    private const int Trials = 4;

    /// <summary>In order, only so many children are solved at once: the nearest that are not pruned.</summary>
    private const int NearestChildren = 2;

    /// <summary>The least weight of the latest trial in a rate, which drifts as the search goes deeper.</summary>
    private const double Recency = 0.1;

    /// <summary>Stands for a rate that is not yet trusted, and exceeds all that are.</summary>
    private const double Untried = 1e12;

    /// <summary>A split's gain counts up to this share of the bound, plus this much.</summary>
    private const double MostGainShare = 0.2, MostGainAtZero = 1e-4;

    /// <summary>Every child is credited with this share of that gain, which keeps the score above zero.</summary>
    private const double LeastGainShare = 1e-3;

    private readonly PackedRegion[] roots = relaxations.Roots;
    private readonly double[] distances = new double[relaxations.Roots.Length], promises = new double[relaxations.Roots.Length];
    private readonly (double Rate, int Count)[] history = new (double, int)[relaxations.Roots.Length];
    private readonly List<(int Node, double Excess)> children = [];
    private List<Relaxation> chosen = [], trial = [];

    /// <summary>The nearest leaf of each choice, after <see cref="IsSolution"/>.</summary>
    public int[] Leaves { get; } = new int[relaxations.Roots.Length];

    /// <summary>Whether every choice's point lies in a leaf.</summary>
    public bool IsSolution(Relaxation state)
    {
        bool inside = true;
        fixed (double* y = state.Point)
        {
            for (int i = 0; i < roots.Length; i++)
            {
                // Most points are still in the leaf that they were last found in.
                double* point = y + relaxations.Form.Offsets[i];
                var last = roots[i][Leaves[i]];
                distances[i] = last.IsLeaf && last.Excess(point) <= Tolerance ? 0 : double.PositiveInfinity;
                Approach(i, roots[i][state.Nodes[i]], 0, point);
                inside &= distances[i] <= Tolerance;
                if (inOrder && !inside)
                {
                    break;
                }
            }
        }

        return inside;
    }

    /// <summary>
    /// The solved children of a state that is no solution, without those that were pruned. The caller returns them.
    /// </summary>
    /// <param name="state">The parent.</param>
    /// <param name="cutoff">What a child's bound must stay under.</param>
    /// <param name="postpone">Takes the place in each tree of a child that is left unsolved.</param>
    public List<Relaxation> Split(Relaxation state, double cutoff, Action<int[]> postpone)
    {
        if (!inOrder)
        {
            return SplitLikeliest(state, cutoff);
        }

        int choice = Array.FindIndex(distances, static distance => distance > Tolerance), parent = state.Nodes[choice];
        FindChildren(state, choice);
        children.Sort(static (a, b) => (a.Excess, a.Node).CompareTo((b.Excess, b.Node)));
        trial.Clear();
        foreach (var (node, _) in children)
        {
            if (trial.Count < NearestChildren)
            {
                Try(state, choice, node, cutoff);
                continue;
            }

            state.Nodes[choice] = node;
            postpone(state.Nodes);
        }

        state.Nodes[choice] = parent;
        return trial;
    }

    private List<Relaxation> SplitLikeliest(Relaxation state, double cutoff)
    {
        for (int i = 0; i < roots.Length; i++)
        {
            double rate = history[i].Count < Trials ? Untried : history[i].Rate;
            promises[i] = distances[i] <= Tolerance ? -1 : distances[i] * rate;
        }

        chosen.Clear();
        double best = -1;
        bool settled = false;
        while (!settled && Likeliest() is >= 0 and var choice)
        {
            promises[choice] = -1;
            FindChildren(state, choice);
            foreach (var (node, _) in children)
            {
                Try(state, choice, node, cutoff);
            }

            // A split that leaves one child or none costs nothing: take it.
            double score = Score(state.Value, cutoff);
            var (rate, count) = history[choice];
            history[choice] = (rate + Math.Max(1.0 / (count + 1), Recency) * (score / distances[choice] - rate), count + 1);
            settled = count >= Trials || trial.Count <= 1;
            if (score > best || trial.Count <= 1)
            {
                best = score;
                (chosen, trial) = (trial, chosen);
            }

            foreach (var child in trial)
            {
                relaxations.Return(child);
            }

            trial.Clear();
        }

        return chosen;
    }

    private int Likeliest()
    {
        int choice = 0;
        for (int i = 1; i < promises.Length; i++)
        {
            choice = promises[i] > promises[choice] ? i : choice;
        }

        return promises[choice] >= 0 ? choice : -1;
    }

    /// <summary>The children are the largest regions that leave the point out, so that each of them moves it.</summary>
    private void FindChildren(Relaxation state, int choice)
    {
        children.Clear();
        fixed (double* y = state.Point)
        {
            AddChildren(roots[choice][state.Nodes[choice]], y + relaxations.Form.Offsets[choice]);
        }
    }

    private void AddChildren(PackedRegion parent, double* point)
    {
        foreach (var region in (ReadOnlySpan<PackedRegion>)[parent.Left, parent.Right])
        {
            double excess = region.Excess(point);
            if (!region.IsLeaf && excess <= Tolerance)
            {
                AddChildren(region, point);
            }
            else
            {
                children.Add((region.Node, excess));
            }
        }
    }

    /// <summary>Solves a child, and adds it to the trial unless it is pruned.</summary>
    private void Try(Relaxation state, int choice, int node, double cutoff)
    {
        var child = relaxations.Borrow();
        child.CopyFrom(state);
        child.Nodes[choice] = node;
        relaxations.Solve(child, cutoff);
        if (child.Verdict == Verdict.Pruned)
        {
            relaxations.Return(child);
        }
        else
        {
            trial.Add(child);
        }
    }

    /// <summary>About the least gain among the trial's children, lowered for each other child that gains little.</summary>
    private double Score(double bound, double cutoff)
    {
        double most = Math.Clamp(cutoff - bound, LeastDistanceForm.Pull, MostGainShare * Math.Abs(bound) + MostGainAtZero);
        double sum = 1;
        foreach (var child in trial)
        {
            double gain = child.Verdict == Verdict.Solved ? (child.Value - bound) / most : 0;
            sum += 1 / Math.Sqrt(Math.Clamp(gain, 0, 1) + LeastGainShare);
        }

        return most / (sum * sum);
    }

    /// <summary>Descends to the nearest leaf, the nearer child first. A region is no farther than the leaves in it.</summary>
    private void Approach(int choice, PackedRegion region, double excess, double* point)
    {
        if (excess >= distances[choice] || distances[choice] <= Tolerance)
        {
            return;
        }

        if (region.IsLeaf)
        {
            (distances[choice], Leaves[choice]) = (excess, region.Node);
            return;
        }

        double left = Math.Max(excess, region.Left.Excess(point)), right = Math.Max(excess, region.Right.Excess(point));
        Approach(choice, left <= right ? region.Left : region.Right, Math.Min(left, right), point);
        Approach(choice, left <= right ? region.Right : region.Left, Math.Max(left, right), point);
    }
}
