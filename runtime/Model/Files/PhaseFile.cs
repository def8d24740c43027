using System.Text.Json;

namespace Jerboa;

/// <summary>One phase in a plan file. Each curve is the list of its Bezier control points.</summary>
internal static class PhaseFile
{
    private const double ShortestDuration = 1e-9;
    private const double LargestControlPoint = 1e12;

    public static Phase Read(Field field)
    {
        var map = field.Map("duration", "x", "z", "pitch", "back", "front");
        var body = new BodyPath(Curve(map["x"]), Curve(map["z"]), Curve(map["pitch"]));
        return new(
            map["duration"].Number("s", ShortestDuration, Limits.Duration), body, ReadLeg(map["back"]), ReadLeg(map["front"]));
    }

    public static void Write(Utf8JsonWriter json, Phase phase)
    {
        json.WriteStartObject();
        json.WriteNumber("duration", phase.Duration);
        JsonFile.WriteList(json, "x", phase.Body.X.Coefficients);
        JsonFile.WriteList(json, "z", phase.Body.Z.Coefficients);
        JsonFile.WriteList(json, "pitch", phase.Body.Pitch.Coefficients);
        WriteLeg(json, "back", phase.Back);
        WriteLeg(json, "front", phase.Front);
        json.WriteEndObject();
    }

    private static LegMotion ReadLeg(Field field)
    {
        if (FieldMap.Peek(field, "foot") is null)
        {
            var joints = field.Map("hip", "knee");
            return new Swinging(Curve(joints["hip"]), Curve(joints["knee"]));
        }

        var map = field.Map("foot", "fx", "fz");
        return new Planted(ScenarioFile.Point(map["foot"]), Curve(map["fx"]), Curve(map["fz"]));
    }

    private static Bezier Curve(Field field) =>
        new([.. field.List(1, Bezier.MaxDegree + 1)
            .Select(point => point.Number("", -LargestControlPoint, LargestControlPoint))]);

    private static void WriteLeg(Utf8JsonWriter json, string name, LegMotion motion)
    {
        json.WriteStartObject(name);
        if (motion is Planted planted)
        {
            JsonFile.WriteList(json, "foot", planted.Foot.X, planted.Foot.Z);
            JsonFile.WriteList(json, "fx", planted.ForceX.Coefficients);
            JsonFile.WriteList(json, "fz", planted.ForceZ.Coefficients);
        }
        else if (motion is Swinging swinging)
        {
            JsonFile.WriteList(json, "hip", swinging.Hip.Coefficients);
            JsonFile.WriteList(json, "knee", swinging.Knee.Coefficients);
        }

        json.WriteEndObject();
    }
}
