namespace Jerboa.Simulation;

/// <summary>A box by its centre and half sizes [m], and its pitch [rad].</summary>
internal readonly record struct TerrainBox(Vector2d Centre, Vector2d Half, double Pitch)
{
    /// <summary>That of its segment, if the segment has its own.</summary>
    public double? Friction { get; init; }
}

/// <summary>The solid under a terrain as boxes, which MuJoCo collides exactly and quickly.</summary>
internal static class TerrainBoxes
{
    /// <summary>How far the solid reaches under its lowest point [leg lengths].</summary>
    public const double Depth = 4;

    // The thickness of a slope's slab and walls [leg lengths].
    private const double ShellThickness = 0.04;

    // How far beyond a segment's end its neighbour's height is read [m].
    private const double Beside = 1e-6;

    /// <summary>The solid less a skin [m], for a robot with a leg length [m].</summary>
    public static IEnumerable<TerrainBox> Of(Terrain terrain, double skin, double legLength)
    {
        double floor = terrain.Segments.Min(segment => Math.Min(segment.From.Z, segment.To.Z)) - Depth * legLength;
        return terrain.Segments.SelectMany(
            segment => Under(segment, terrain, skin, legLength, floor).Select(box => box with { Friction = segment.Friction }));
    }

    /// <summary>The same for the solid over the ceilings.</summary>
    public static IEnumerable<TerrainBox> OfCeilings(Terrain terrain, double skin, double legLength) =>
        terrain.Overhead is { } mirrored
            ? Of(mirrored, skin, legLength).Select(box => box with { Centre = box.Centre.Mirrored, Pitch = -box.Pitch })
            : [];

    private static IEnumerable<TerrainBox> Under(Segment segment, Terrain terrain, double skin, double legLength, double floor)
    {
        // An end with air beside it moves in. One against ground as high moves out, to leave no crack.
        double inset = Math.Min(skin, (segment.To.X - segment.From.X) / 4);
        double left = segment.From.X + (terrain.HeightAt(segment.From.X - Beside) < segment.From.Z - skin ? inset : -inset);
        double right = segment.To.X - (terrain.HeightAt(segment.To.X + Beside) < segment.To.Z - skin ? inset : -inset);
        var sunk = new Vector2d(0, skin / segment.Normal.Z);
        var top = new Segment(segment.PointAt(left) - sunk, segment.PointAt(right) - sunk);
        if (segment.From.Z == segment.To.Z)
        {
            yield return Column(top, left, right, floor);
            yield break;
        }

        // A slope is a slab between two walls. The slab stops short at the high end, so that it does not overhang.
        double slope = Math.Abs(top.Tangent.Z / top.Tangent.X), length = (top.To - top.From).Length;
        double thickness = Math.Min(ShellThickness * legLength, length / (4 * slope));
        double wall = Math.Min(ShellThickness * legLength, (right - left) / 2);
        var middle = 0.5 * (top.From + top.To) - Math.Sign(top.Tangent.Z) * thickness * slope / 2 * top.Tangent;
        yield return new(middle - thickness / 2 * top.Normal, new((length - thickness * slope) / 2, thickness / 2), top.Pitch);
        yield return Column(top, left, left + wall, floor);
        yield return Column(top, right - wall, right, floor);
    }

    private static TerrainBox Column(Segment top, double left, double right, double floor)
    {
        double height = Math.Min(top.PointAt(left).Z, top.PointAt(right).Z);
        return new(new((left + right) / 2, (height + floor) / 2), new((right - left) / 2, (height - floor) / 2), 0);
    }
}
