namespace Jerboa.Planning.Program;

/// <summary>
/// The pose lies in one cell, the wrench in that cell's wrench set times one scale, and the twist in its twist set times another.
/// The coordinates are those of <see cref="CellRegions"/>, the wrench's scale, the twist, and the twist's scale. A hull of scaled
/// sets is the scaled hull, so the artifact's tree serves unchanged. Friction cones pass through the origin, and do not stretch.
/// </summary>
internal sealed class ElasticCells(CellRegions cells, double speed) : RegionTree
{
    /// <summary>No scale is larger.</summary>
    public const double MostScale = 6;

    private const int WrenchScale = 6, Twist = 7, TwistScale = 10;

    public Box Poses => cells.Poses;

    public override int Count => cells.Count;

    public override double[] Units { get; } = [.. cells.Units, 1, speed, speed, speed * cells.Units[2] / cells.Units[0], 1];

    public override (int Left, int Right) Children(int node) => cells.Children(node);

    public override FaceSet[] Region(int node)
    {
        var hull = cells.Hull(node);
        FaceSet poses = new(0, 1, 2, hull.Poses), wrenches = new(3, 4, 5, hull.Wrenches) { Scale = WrenchScale };
        return hull.Twists.Length == 0
            ? [poses, wrenches]
            : [poses, wrenches, new(Twist, Twist + 1, Twist + 2, hull.Twists) { Scale = TwistScale }];
    }

    public override Interval[] Bounds(int leaf)
    {
        var (still, scale) = (cells.Bounds(leaf), new Interval(0, MostScale));
        return
        [
            .. still[..3], .. still[3..].Select(range => range.Times(scale)), scale,
            .. Units[Twist..TwistScale].Select(unit => Ranges.Within(MostScale * MostScale * unit)), scale,
        ];
    }
}
