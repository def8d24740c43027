using System.Text.Json;

namespace Jerboa;

/// <summary>One phase in a plan file. Each curve is the list of its Bezier control points.</summary>
internal static class PhaseFile
{
    private const double ShortestDuration = 1e-9;
    private const double LargestControlPoint = 1e12;

    public static Phase Read(Field field, Robot robot)
    {
        if (robot.Body is { HasAbduction: true } && FieldMap.Peek(field, "heading") is not null)
        {
            return SpatialPhaseFile.Read(field);
        }

        var map = field.Map("duration", "x", "z", "pitch", "back", "front");
        var body = new BodyPath(Curve(map["x"]), Curve(map["z"]), Curve(map["pitch"]));
        return new(Duration(map["duration"]), body, ReadLeg(map["back"], robot), ReadLeg(map["front"], robot));
    }

    public static void Write(Utf8JsonWriter json, Phase phase)
    {
        if (phase.Spatial is { } spatial)
        {
            SpatialPhaseFile.Write(json, spatial);
            return;
        }

        json.WriteStartObject();
        json.WriteNumber("duration", phase.Duration);
        JsonFile.WriteList(json, "x", phase.Body.X.Coefficients);
        JsonFile.WriteList(json, "z", phase.Body.Z.Coefficients);
        JsonFile.WriteList(json, "pitch", phase.Body.Pitch.Coefficients);
        WriteLeg(json, phase, Leg.Back);
        WriteLeg(json, phase, Leg.Front);
        json.WriteEndObject();
    }

    public static double Duration(Field field) => field.Number("s", ShortestDuration, Limits.Duration);

    public static double Value(Field field) => field.Number("", -LargestControlPoint, LargestControlPoint);

    public static Bezier Curve(Field field) => new([.. field.List(1, Bezier.MaxDegree + 1).Select(Value)]);

    private static LegMotion ReadLeg(Field field, Robot robot)
    {
        if (FieldMap.Peek(field, "foot") is null)
        {
            var joints = field.Map("hip", "knee");
            return new Swinging(Curve(joints["hip"]), Curve(joints["knee"]));
        }

        if (robot.Body is null)
        {
            return ReadPlanted(field.Map("foot", "fx", "fz"));
        }

        var map = field.Map("foot", "fx", "fz", "hip", "knee", "impulse");
        return ReadPlanted(map) with
        {
            Joints = new(Curve(map["hip"]), Curve(map["knee"])),
            Impulse = map.Optional("impulse") is { } impulse ? ReadImpulse(impulse) : default,
        };
    }

    private static Planted ReadPlanted(FieldMap map) => new(ScenarioFile.Point(map["foot"]), Curve(map["fx"]), Curve(map["fz"]));

    private static Vector2d ReadImpulse(Field field)
    {
        var (x, z) = field.Pair("[x, z]");
        return new(Value(x), Value(z));
    }

    private static void WriteLeg(Utf8JsonWriter json, Phase phase, Leg leg)
    {
        json.WriteStartObject(Spelling.Of(leg));
        if (phase[leg] is Planted planted)
        {
            JsonFile.WriteList(json, "foot", planted.Foot.X, planted.Foot.Z);
            JsonFile.WriteList(json, "fx", planted.ForceX.Coefficients);
            JsonFile.WriteList(json, "fz", planted.ForceZ.Coefficients);
            if (planted.Impulse != default)
            {
                JsonFile.WriteList(json, "impulse", planted.Impulse.X, planted.Impulse.Z);
            }
        }

        if (phase.JointsOf(leg) is { } joints)
        {
            JsonFile.WriteList(json, "hip", joints.Hip.Coefficients);
            JsonFile.WriteList(json, "knee", joints.Knee.Coefficients);
        }

        json.WriteEndObject();
    }
}
