using System.Collections.Concurrent;
using Jerboa.Pipeline.Polytopes;

namespace Jerboa.Pipeline.Hulls;

/// <summary>
/// The tree that the paper formulation's search descends: cells are grouped from the top down, and each group gets the hulls
/// of its poses and of its wrenches from the bottom up.
/// </summary>
internal sealed class HullTree
{
    private readonly IReadOnlyList<Cell> cells;
    private readonly OuterHull poses, wrenches;
    private readonly CellGroups groups;
    private readonly HullNode[] nodes;

    /// <summary>The cells below each node.</summary>
    private readonly int[][] members;

    /// <summary>The scaled corners of each node's hulls.</summary>
    private readonly (Vector3d[] Poses, Vector3d[] Wrenches)[] corners;

    private HullTree(IReadOnlyList<Cell> cells)
    {
        this.cells = cells;
        poses = new([.. cells.SelectMany(cell => cell.Vertices.Select(Vector3d.From))], mostFaces: 24);
        wrenches = new([.. cells.SelectMany(cell => cell.WrenchVertices.Select(Vector3d.From))], mostFaces: 32);
        groups = new([.. cells.Select(PosesOf)]);
        int count = 2 * cells.Count - 1;
        (nodes, members, corners) = (new HullNode[count], new int[count][], new (Vector3d[], Vector3d[])[count]);
        members[0] = [.. Enumerable.Range(0, cells.Count)];
    }

    /// <summary>The nodes in preorder, for one or more cells. The nodes of one depth are made in parallel.</summary>
    public static HullNode[] Build(IReadOnlyList<Cell> cells, ParallelOptions? options = null)
    {
        var tree = new HullTree(cells);
        Stack<int[]> depths = [];
        for (int[] depth = [0]; depth.Length > 0; depth = [.. depth.SelectMany(tree.Children)])
        {
            InParallel(depth, tree.Divide);
            depths.Push(depth);
        }

        foreach (int[] depth in depths)
        {
            InParallel(depth, tree.Enclose);
        }

        return tree.nodes;

        // Nodes differ widely in cost, so threads take them one at a time.
        void InParallel(int[] depth, Action<int> work) =>
            Parallel.ForEach(Partitioner.Create(depth, EnumerablePartitionerOptions.NoBuffering), options ?? new(), work);
    }

    private Vector3d[] PosesOf(Cell cell) => [.. cell.Vertices.Select(pose => poses.Scaled(Vector3d.From(pose)))];

    /// <summary>A subtree over n cells has 2n - 1 nodes.</summary>
    private int[] Children(int index) => members[index].Length == 1 ? [] : [index + 1, index + 2 * members[index + 1].Length];

    private void Divide(int index)
    {
        if (members[index].Length > 1)
        {
            var (left, right) = Split(members[index]);
            (members[index + 1], members[index + 2 * left.Length]) = (left, right);
        }
    }

    private void Enclose(int index)
    {
        if (Children(index) is not [int left, int right])
        {
            var cell = cells[members[index][0]];
            nodes[index] = new(-1, -1, members[index][0], [.. cell.Faces], [.. cell.WrenchHalfspaces]);
            corners[index] = (PosesOf(cell), [.. cell.WrenchVertices.Select(wrench => wrenches.Scaled(Vector3d.From(wrench)))]);
            return;
        }

        var poseHull = Polytope.Hull([.. corners[left].Poses, .. corners[right].Poses]);
        var wrenchHull = Polytope.Hull([.. corners[left].Wrenches, .. corners[right].Wrenches]);
        nodes[index] = new(left, right, -1, poses.Faces(poseHull), wrenches.Faces(wrenchHull));
        corners[index] = (poseHull.Vertices, wrenchHull.Vertices);
    }

    /// <summary>A single stance is split off first: one hull over both would hold the double stance between them.</summary>
    private (int[] Left, int[] Right) Split(int[] group)
    {
        foreach (var mode in (StanceMode[])[StanceMode.Back, StanceMode.Front])
        {
            int[] single = Array.FindAll(group, index => cells[index].Mode == mode);
            if (single.Length > 0 && single.Length < group.Length)
            {
                return (Array.FindAll(group, index => cells[index].Mode != mode), single);
            }
        }

        return groups.Halve(group);
    }
}
