using System.Text.Json;

namespace Jerboa;

/// <summary>The keys of a scenario in space: its platforms or its map, and a start and a goal with a y and a heading.</summary>
internal static class SpaceFile
{
    /// <summary>Headings may count this many radians either way.</summary>
    private const double MostYaw = 1000;

    public static ScenarioSpace Read(FieldMap scenario)
    {
        var start = scenario["start"].Map("x", "y", "yaw");
        var goal = scenario["goal"].Map("x", "y", "yaw");
        return new(
            Ground(scenario),
            new(
                ScenarioFile.Coordinate(start["x"]),
                start.Optional("y") is { } y ? ScenarioFile.Coordinate(y) : 0,
                start.Optional("yaw") is { } yaw ? Yaw(yaw) : 0),
            new(
                Range(goal["x"], ScenarioFile.Coordinate),
                goal.Optional("y") is { } across ? Range(across, ScenarioFile.Coordinate) : null,
                goal.Optional("yaw") is { } headings ? Range(headings, Yaw) : null));
    }

    public static void Write(Utf8JsonWriter json, ScenarioSpace space)
    {
        var (ground, start, goal) = space;
        json.WriteStartArray("platforms");
        foreach (var platform in ground.Platforms)
        {
            PlatformFile.Write(json, platform);
        }

        json.WriteEndArray();
        if (ground.Tolerance > 0)
        {
            json.WriteNumber("tolerance", ground.Tolerance);
        }

        json.WriteStartObject("start");
        json.WriteNumber("x", start.X);
        json.WriteNumber("y", start.Y);
        json.WriteNumber("yaw", start.Yaw);
        json.WriteEndObject();
        json.WriteStartObject("goal");
        foreach (var (key, range) in new[] { ("x", goal.X), ("y", goal.Y), ("yaw", goal.Yaw) })
        {
            if (range is var (least, most))
            {
                JsonFile.WriteList(json, key, least, most);
            }
        }

        json.WriteEndObject();
    }

    /// <summary>A list of three, whose form (such as "[x, y, z]") is shown in errors.</summary>
    public static Xyz Triple(Field field, string form, Func<Field, double> read)
    {
        if (field.Node.Items is not { Count: 3 })
        {
            throw field.Error($"must be {form}");
        }

        var parts = field.List(3, 3);
        return new(read(parts[0]), read(parts[1]), read(parts[2]));
    }

    public static Xyz Point(Field field) => Triple(field, "[x, y, z]", ScenarioFile.Coordinate);

    public static double Yaw(Field field) => field.Number("rad", -MostYaw, MostYaw);

    public static Interval Range(Field field, Func<Field, double> read)
    {
        var (least, most) = field.Pair("[least, greatest]");
        var range = new Interval(read(least), read(most));
        return range.Width >= 0
            ? range
            : throw field.Error($"runs from {range.Min} to {range.Max}, but the lesser must come first");
    }

    private static Landscape Ground(FieldMap scenario)
    {
        if (scenario.Optional("height_map") is { } map)
        {
            return (scenario.Optional("platforms") ?? scenario.Optional("tolerance")) is { } other
                ? throw map.Error($"stands in place of '{other.Name}': give only one of them")
                : HeightMapFile.Read(map);
        }

        return new(scenario["platforms"].List(1, Limits.Segments).Select(PlatformFile.Read))
        {
            Tolerance = scenario.Optional("tolerance")?.Number("m", 0, 1) ?? 0,
        };
    }
}
