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
    private readonly List<HullNode> nodes = [];

    private HullTree(IReadOnlyList<Cell> cells)
    {
        this.cells = cells;
        poses = new([.. cells.SelectMany(cell => cell.Vertices.Select(Vector3d.From))], mostFaces: 24);
        wrenches = new([.. cells.SelectMany(cell => cell.WrenchVertices.Select(Vector3d.From))], mostFaces: 32);
        groups = new([.. cells.Select(PosesOf)]);
    }

    /// <summary>The nodes in preorder; none for no cells.</summary>
    public static HullNode[] Build(IReadOnlyList<Cell> cells)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        var tree = new HullTree(cells);
        tree.Add([.. Enumerable.Range(0, cells.Count)]);
        return [.. tree.nodes];
    }

    private Vector3d[] PosesOf(Cell cell) => [.. cell.Vertices.Select(pose => poses.Scaled(Vector3d.From(pose)))];

    /// <summary>Adds the subtree of a group, and returns the corners of its hulls.</summary>
    private (Vector3d[] Poses, Vector3d[] Wrenches) Add(int[] group)
    {
        int index = nodes.Count;
        var cell = cells[group[0]];
        nodes.Add(new(-1, -1, group[0], [.. cell.Faces], [.. cell.WrenchHalfspaces]));
        if (group.Length == 1)
        {
            return (PosesOf(cell), [.. cell.WrenchVertices.Select(wrench => wrenches.Scaled(Vector3d.From(wrench)))]);
        }

        var (left, right) = Split(group);
        var first = Add(left);
        int second = nodes.Count;
        var other = Add(right);
        Polytope poseHull = Polytope.Hull([.. first.Poses, .. other.Poses]), wrenchHull = Polytope.Hull([.. first.Wrenches, .. other.Wrenches]);
        nodes[index] = new(index + 1, second, -1, poses.Faces(poseHull), wrenches.Faces(wrenchHull));
        return (poseHull.Vertices, wrenchHull.Vertices);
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
