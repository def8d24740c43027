namespace Jerboa.Planning.Paper;

/// <summary>
/// The pose lies in one cell and the wrench in that cell's polytope (equations 12 and 13). The coordinates are x, z, pitch,
/// fx, fz and the moment, in the frame of the foothold. The tree is the artifact's.
/// </summary>
internal sealed class CellRegions : RegionTree
{
    private readonly Artifact artifact;

    public CellRegions(Artifact artifact)
    {
        this.artifact = artifact;
        double length = artifact.Robot.LegLength.Max, weight = artifact.Robot.Weight, arm = artifact.Robot.BodyLength / 2;
        Units = [length, length, length / arm, weight, weight, weight * arm];
        foreach (var cell in artifact.Cells)
        {
            (Poses, Wrenches) = (Poses.Union(PosesOf(cell)), Wrenches.Union(WrenchesOf(cell)));
        }
    }

    public override int Count => artifact.Hulls.Length;

    public override double[] Units { get; }

    /// <summary>Holds every cell.</summary>
    public Box Poses { get; } = Paper.Box.Empty;

    /// <summary>Holds every cell's wrenches.</summary>
    public Box Wrenches { get; } = Paper.Box.Empty;

    public StanceMode Mode(int leaf) => CellOf(leaf).Mode;

    public override (int Left, int Right) Children(int node) => (artifact.Hulls[node].Left, artifact.Hulls[node].Right);

    public override Polytope[] Region(int node) => [new(0, 1, 2, artifact.Hulls[node].Poses), new(3, 4, 5, artifact.Hulls[node].Wrenches)];

    public override Interval[] Box(int leaf)
    {
        Box poses = PosesOf(CellOf(leaf)), wrenches = WrenchesOf(CellOf(leaf));
        return [poses.X, poses.Z, poses.Pitch, wrenches.X, wrenches.Z, wrenches.Pitch];
    }

    private static Box PosesOf(Cell cell) => cell.Vertices.Aggregate(Paper.Box.Empty, (box, q) => box.Union(q.X, q.Z, q.Pitch));

    private static Box WrenchesOf(Cell cell) => cell.WrenchVertices.Aggregate(default(Box), (box, f) => box.Union(f.Fx, f.Fz, f.Moment));

    private Cell CellOf(int leaf) => artifact.Cells[artifact.Hulls[leaf].Cell];
}
