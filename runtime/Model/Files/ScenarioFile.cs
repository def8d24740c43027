using System.Text.Json;

namespace Jerboa;

/// <summary>The keys of a scenario file, which a plan file holds too.</summary>
internal static class ScenarioFile
{
    public const int Version = 3, InSpace = 3;

    /// <summary>The stance times that a file may ask for [s].</summary>
    private const double ShortestStance = 0.01, LongestStance = 10;

    /// <summary>A course with no narrower segment [m], and no nearer goal [m], is probably in millimetres.</summary>
    private const double DoubtfulWidth = 20, DoubtfulDistance = 100;

    /// <summary>The oldest version that has all the keys which a scenario needs.</summary>
    public static int VersionFor(Scenario scenario)
    {
        if (scenario.Space is not null)
        {
            return InSpace;
        }

        return Moves(scenario).Any() || scenario.Terrain.Scan is not null ? 2 : 1;
    }

    /// <summary>The keys with which a scenario asks for more than plain jumps on open ground.</summary>
    public static IEnumerable<string> Moves(Scenario scenario) => new[]
    {
        scenario.Terrain.Segments.Any(segment => segment.Friction is not null) ? "friction" : null,
        scenario.Terrain.Ceilings.Count > 0 ? "ceilings" : null,
        scenario.Flips != 0 ? "flips" : null,
        scenario.Apex is not null ? "apex" : null,
        scenario.Objective == Objective.Fastest ? "objective: fastest" : null,
    }.OfType<string>();

    public static Scenario Read(Field file, Action<string>? warn = null)
    {
        var map = FieldMap.Versioned(
            file, Version, "terrain", "start", "goal", "jumps", "stance_time", "objective", "ceilings", "flips", "apex",
            "profile", "scan", "platforms", "height_map", "tolerance", "section");
        bool isPlanar = (map.Optional("platforms") ?? map.Optional("height_map")) is null;
        if (isPlanar && (map.Optional("tolerance") ?? map.Optional("section")) is { } spatial)
        {
            throw spatial.Error($"is for a scenario in space, and needs platforms beside it");
        }

        return (isPlanar ? ReadPlanar(map, warn) : ReadInSpace(map)) with
        {
            Jumps = map.Optional("jumps")?.Integer(0, Limits.Jumps),
            StanceTime = map.Optional("stance_time")?.Number("s", ShortestStance, LongestStance),
            Objective = map.Optional("objective")?.Choice<Objective>() ?? Objective.Effort,
            Flips = map.Optional("flips")?.Integer(-Limits.Jumps, Limits.Jumps) ?? 0,
            Apex = map.Optional("apex") is { } apex ? Coordinate(apex) : null,
        };
    }

    /// <summary>A plan file holds the section that its plan was made on.</summary>
    private static Scenario ReadInSpace(FieldMap map)
    {
        var planar = map.Optional("terrain") ?? map.Optional("profile") ?? map.Optional("scan") ?? map.Optional("ceilings");
        if (planar is { } key)
        {
            throw key.Error($"is for a planar scenario, and cannot stand beside platforms or a height_map");
        }

        var space = SpaceFile.Read(map);
        var section = map.Optional("section") is { } given
            ? ReadPlanar(given.Map("terrain", "start", "goal", "ceilings", "profile", "scan"), null)
            : StraightSection.Under(space);
        string? file = HeightMapFile.PathOf(map.Optional("height_map"));
        return section with { Space = space, Source = new(map["start"], map["goal"], new Dictionary<Segment, Field>(), file) };
    }

    private static Scenario ReadPlanar(FieldMap map, Action<string>? warn)
    {
        var ceilings = TerrainFile.ReadCeilings(map.Optional("ceilings"));
        var terrain = TerrainFile.Read(map, ceilings.Keys);
        Field start = map["start"].Map("x")["x"], goal = map["goal"].Map("x")["x"];
        var (left, right) = goal.Pair("[least, greatest]");
        var scenario = new Scenario
        {
            Terrain = terrain,
            StartX = Coordinate(start),
            Goal = new(Coordinate(left), Coordinate(right)),
            Source = new(start, goal, ceilings, ProfileFile.PathOf(map.Optional("profile"))),
        };
        Headroom.RequireOverGround(scenario);
        if (scenario.Goal.Width < 0)
        {
            throw goal.Error($"runs from {scenario.Goal.Min} to {scenario.Goal.Max}, but the lesser x must come first");
        }

        double shortest = terrain.Segments.Min(segment => segment.To.X - segment.From.X);
        double distance = Math.Abs(scenario.Goal.Middle - scenario.StartX);
        if (warn is not null && shortest >= DoubtfulWidth && distance >= DoubtfulDistance)
        {
            warn(goal.Warning(
                $"is {distance:g6} m from the start, and no segment is under {shortest:g6} m: is that in millimetres?"));
        }

        return scenario;
    }

    public static void Write(Utf8JsonWriter json, Scenario scenario)
    {
        if (scenario.Space is { } space)
        {
            SpaceFile.Write(json, space);
            json.WriteStartObject("section");
            WritePlanar(json, scenario);
            json.WriteEndObject();
        }
        else
        {
            WritePlanar(json, scenario);
        }

        if (scenario.Jumps is { } jumps)
        {
            json.WriteNumber("jumps", jumps);
        }

        if (scenario.StanceTime is { } stanceTime)
        {
            json.WriteNumber("stance_time", stanceTime);
        }

        if (scenario.Flips != 0)
        {
            json.WriteNumber("flips", scenario.Flips);
        }

        if (scenario.Apex is { } apex)
        {
            json.WriteNumber("apex", apex);
        }

        json.WriteString("objective", Spelling.Of(scenario.Objective));
    }

    public static Vector2d Point(Field field)
    {
        var (x, z) = field.Pair("[x, z]");
        return new(Coordinate(x), Coordinate(z));
    }

    public static double Coordinate(Field field) => field.Number("m", -Limits.Coordinate, Limits.Coordinate);

    private static void WritePlanar(Utf8JsonWriter json, Scenario scenario)
    {
        TerrainFile.Write(json, scenario.Terrain);
        json.WriteStartObject("start");
        json.WriteNumber("x", scenario.StartX);
        json.WriteEndObject();
        json.WriteStartObject("goal");
        JsonFile.WriteList(json, "x", scenario.Goal.Min, scenario.Goal.Max);
        json.WriteEndObject();
    }
}
