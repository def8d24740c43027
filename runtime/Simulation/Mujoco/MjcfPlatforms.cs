using static Jerboa.Simulation.MjcfLinks;

namespace Jerboa.Simulation;

/// <summary>
/// Terrain in space as lines of MJCF, one geom for each platform and in their order. A level rectangle is a box, and any other
/// platform a convex mesh. Under point feet each sinks by the skin.
/// </summary>
internal sealed class MjcfPlatforms(MujocoScene scene, Landscape ground)
{
    // MuJoCo 2 tries every geom of the world body against every geom of the robot, but passes over other bodies whole. So many
    // platforms share a body, which is about the root of the most that a height map gives.
    private const int PlatformsPerBody = 32;

    // Corners within this [m] of a level rectangle's make one.
    private const double Rounding = 1e-9;

    private readonly double floor = ground.Platforms.Min(platform => platform.Corners.ToArray().Min(corner => corner.Z))
        - TerrainBoxes.Depth * scene.World.Robot.LegLength.Max;

    /// <summary>MuJoCo holds vertices in single precision, so they are given from the first corner.</summary>
    public IEnumerable<string> Meshes =>
        from entry in ground.Platforms.Index()
        let corners = Sunk(entry.Item)
        where !IsBox(corners)
        let vertices = corners.Concat(corners.Select(corner => corner with { Z = floor })).Select(vertex => vertex - corners[0])
        select $"""<mesh name="platform_{entry.Index}" vertex="{string.Join("  ", vertices.Select(Text))}"/>""";

    public IEnumerable<string> Bodies => ground.Platforms.Select(Geom).Chunk(PlatformsPerBody)
        .SelectMany((geoms, index) => Element($"""<body name="terrain_{index}">""", geoms));

    private static string Text(Xyz point) => Numbers(point.X, point.Y, point.Z);

    private static bool IsBox(Xyz[] corners) => corners is [var a, var b, var c, var d]
        && Array.TrueForAll(corners, corner => Math.Abs(corner.Z - a.Z) < Rounding)
        && (a + c - b - d).Length < Rounding
        && Math.Abs((c - a).Length - (d - b).Length) < Rounding;

    private Xyz[] Sunk(Platform platform) =>
        Array.ConvertAll(platform.Corners.ToArray(), corner => corner - new Xyz(0, 0, scene.Skin / platform.Normal.Z));

    private string Geom(Platform platform, int index)
    {
        var corners = Sunk(platform);
        string shape = IsBox(corners) ? Box(corners) : $"type=\"mesh\" mesh=\"platform_{index}\" pos=\"{Text(corners[0])}\"";
        return $"""<geom class="terrain" {shape} conaffinity="{PlatformFilter.Every}"{Mjcf.OwnFriction(platform.Friction)}/>""";
    }

    private string Box(Xyz[] corners)
    {
        Xyz along = corners[1] - corners[0], across = corners[2] - corners[1], top = 0.5 * (corners[0] + corners[2]);
        return $"pos=\"{Text(top with { Z = (top.Z + floor) / 2 })}\" euler=\"{Numbers(0, 0, Math.Atan2(along.Y, along.X))}\" "
            + $"size=\"{Text(0.5 * new Xyz(along.Length, across.Length, top.Z - floor))}\"";
    }
}
