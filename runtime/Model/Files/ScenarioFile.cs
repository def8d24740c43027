using System.Text.Json;

namespace Jerboa;

/// <summary>The keys of a scenario file, which a plan file holds too.</summary>
internal static class ScenarioFile
{
    public const int Version = 1;

    /// <summary>Along x [m].</summary>
    private const double NarrowestSegment = 1e-6;

    public static Scenario Read(Field file, Action<string>? warn = null)
    {
        var map = FieldMap.Versioned(file, Version, "terrain", "start", "goal", "jumps", "stance_time", "objective");
        var terrain = ReadTerrain(map["terrain"]);
        Field start = map["start"].Map("x")["x"], goal = map["goal"].Map("x")["x"];
        var (left, right) = goal.Pair("[least, greatest]");
        var scenario = new Scenario
        {
            Terrain = terrain,
            StartX = Coordinate(start),
            Goal = new(Coordinate(left), Coordinate(right)),
            Jumps = map.Optional("jumps")?.Integer(0, Limits.Jumps),
            StanceTime = map.Optional("stance_time")?.Number("s", 0.01, 10),
            Objective = map.Optional("objective")?.Choice<Objective>() ?? Objective.Effort,
            Source = (start, goal),
        };
        if (scenario.Goal.Width < 0)
        {
            throw goal.Error($"runs from {scenario.Goal.Min} to {scenario.Goal.Max}, but the lesser x must come first");
        }

        if (warn is not null && terrain.Segments.Min(segment => segment.To.X - segment.From.X) is >= 20 and var shortest
            && Math.Abs(scenario.Goal.Middle - scenario.StartX) is >= 100 and var distance)
        {
            warn(goal.Warning(
                $"is {distance:g6} m from the start, and no segment is under {shortest:g6} m: is that in millimetres?"));
        }

        return scenario;
    }

    public static void Write(Utf8JsonWriter json, Scenario scenario)
    {
        json.WriteStartArray("terrain");
        foreach (var segment in scenario.Terrain.Segments)
        {
            json.WriteStartObject();
            JsonFile.WriteList(json, "from", segment.From.X, segment.From.Z);
            JsonFile.WriteList(json, "to", segment.To.X, segment.To.Z);
            if (!segment.Foothold)
            {
                json.WriteBoolean("foothold", false);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartObject("start");
        json.WriteNumber("x", scenario.StartX);
        json.WriteEndObject();
        json.WriteStartObject("goal");
        JsonFile.WriteList(json, "x", scenario.Goal.Min, scenario.Goal.Max);
        json.WriteEndObject();
        if (scenario.Jumps is { } jumps)
        {
            json.WriteNumber("jumps", jumps);
        }

        if (scenario.StanceTime is { } stanceTime)
        {
            json.WriteNumber("stance_time", stanceTime);
        }

        json.WriteString("objective", Spelling.Of(scenario.Objective));
    }

    public static Vector2d Point(Field field)
    {
        var (x, z) = field.Pair("[x, z]");
        return new(Coordinate(x), Coordinate(z));
    }

    private static double Coordinate(Field field) => field.Number("m", -Limits.Coordinate, Limits.Coordinate);

    private static Terrain ReadTerrain(Field list)
    {
        (Field Field, Segment Segment)[] sorted =
            [.. list.List(1, Limits.Segments).Select(field => (field, ReadSegment(field))).OrderBy(entry => entry.Item2.From.X)];
        foreach (var (before, after) in sorted.Zip(sorted.Skip(1)))
        {
            if (before.Segment.To.X > after.Segment.From.X + Terrain.Seam)
            {
                double from = after.Segment.From.X, to = Math.Min(before.Segment.To.X, after.Segment.To.X);
                throw after.Field.Error($"overlaps the segment on line {before.Field.Place.Line} from x = {from} to {to}");
            }
        }

        return new(sorted.Select(entry => entry.Segment));
    }

    private static Segment ReadSegment(Field field)
    {
        var map = field.Map("from", "to", "foothold");
        var segment = new Segment(Point(map["from"]), Point(map["to"]), FieldMap.Peek(field, "foothold")?.Flag() ?? true);
        double from = segment.From.X, to = segment.To.X;
        return to < from ? throw field.Error($"runs from x = {from} to {to}, but must run left to right: swap from and to")
            : to - from < NarrowestSegment
                ? throw field.Error($"has no width: leave it out, since a wall stands wherever a segment ends")
            : segment;
    }
}
