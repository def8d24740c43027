using System.Globalization;
using System.Text.Json;

namespace Jerboa;

/// <summary>One of a scenario's platforms: a rectangle by its centre, or any flat, convex piece by its corners.</summary>
internal static class PlatformFile
{
    /// <summary>[m]</summary>
    private const double ShortestEdge = 1e-6, Flatness = 1e-6;

    /// <summary>A platform must face up by this much, as the z of its normal: it then leans by up to 87 degrees.</summary>
    private const double LeastUpward = 0.05;

    public const int MostCorners = 64;

    public static Platform Read(Field field)
    {
        var map = field.Map("centre", "size", "rpy", "corners", "foothold", "friction");
        var corners = map.Optional("corners") is { } list ? Corners(list, map) : Rectangle(map);
        var platform = new Platform(corners)
        {
            Foothold = FieldMap.Peek(field, "foothold")?.Flag() ?? true,
            Friction = FieldMap.Peek(field, "friction") is { } friction ? RobotFile.Friction(friction) : null,
        };
        if (!(platform.Normal.Z >= LeastUpward))
        {
            throw field.Error($"does not face up: rpy is in radians, and corners run counter-clockwise from above");
        }

        return corners.All(corner => Math.Abs(platform.Over(corner)) <= Flatness && platform.Wall(corner).Distance <= Flatness)
            ? platform
            : throw field.Error($"must have distinct corners that are in one plane and make a convex shape");
    }

    public static void Write(Utf8JsonWriter json, Platform platform)
    {
        json.WriteStartObject();
        json.WritePropertyName("corners");
        json.WriteRawValue($"[{string.Join(", ", platform.Corners.ToArray().Select(Text))}]");
        if (!platform.Foothold)
        {
            json.WriteBoolean("foothold", false);
        }

        if (platform.Friction is { } friction)
        {
            json.WriteNumber("friction", friction);
        }

        json.WriteEndObject();

        static string Text(Xyz corner) => string.Create(CultureInfo.InvariantCulture, $"[{corner.X}, {corner.Y}, {corner.Z}]");
    }

    private static Xyz[] Corners(Field list, FieldMap map) =>
        (map.Optional("centre") ?? map.Optional("size") ?? map.Optional("rpy")) is { } other
            ? throw list.Error($"stands in place of '{other.Name}': give only one of them")
            : Array.ConvertAll(list.List(3, MostCorners), SpaceFile.Point);

    /// <summary>As in a URDF, it is rolled about x, then pitched about y, then turned about z, all on the world's axes.</summary>
    private static Xyz[] Rectangle(FieldMap map)
    {
        var (length, width) = map["size"].Pair("[length, width]");
        var (roll, pitch, yaw) =
            map.Optional("rpy") is { } rpy ? SpaceFile.Triple(rpy, "[roll, pitch, yaw]", SpaceFile.Yaw) : default;
        var axes = Basis.World.AboutZ(yaw).AboutY(pitch).AboutX(roll);
        return Platform.Rectangle(SpaceFile.Point(map["centre"]), Side(length), Side(width), axes);

        static double Side(Field field) => field.Number("m", ShortestEdge, Limits.Coordinate);
    }
}
