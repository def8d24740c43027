using System.Text.Json;

namespace Jerboa;

/// <summary>One phase in space, in a plan file. Each curve is the list of its Bezier control points.</summary>
internal static class SpatialPhaseFile
{
    private static readonly string[] Torso = ["x", "y", "z", "roll", "pitch", "heading"];
    private static readonly string[] Limbs = ["front_right", "front_left", "back_right", "back_left"];
    private static readonly string[] Joints = ["abduction", "hip", "knee"], Forces = ["fx", "fy", "fz"];

    /// <summary>How far the length of a normal may be from one.</summary>
    private const double UnitRoom = 1e-9;

    public static Phase Read(Field field)
    {
        var map = field.Map(["duration", .. Torso, .. Limbs]);
        var limbs = Array.ConvertAll(Limbs, limb => map[limb].Map([.. Joints, "foot", "normal", .. Forces, "impulse"]));
        var curves = Torso.Select(key => map[key]).Concat(limbs.SelectMany(limb => Joints.Select(key => limb[key])));
        var feet = Array.ConvertAll(limbs, ReadFoot);
        return feet[0] is null == feet[1] is null && feet[2] is null == feet[3] is null
            ? new SpatialPhase(PhaseFile.Duration(map["duration"]), [.. curves.Select(PhaseFile.Curve)], feet).ToPhase()
            : throw field.Error($"has a foot down without the one beside it");
    }

    public static void Write(Utf8JsonWriter json, SpatialPhase phase)
    {
        json.WriteStartObject();
        json.WriteNumber("duration", phase.Duration);
        WriteCurves(json, Torso, axis => phase.Curves[axis]);
        foreach (var (foot, limb) in Limbs.Index())
        {
            json.WriteStartObject(limb);
            WriteCurves(json, Joints, joint => phase.Curves[SpatialCoordinates.JointOf(foot, joint)]);
            if (phase.Feet[foot] is { } planted)
            {
                WriteVector(json, "foot", planted.Contact);
                WriteVector(json, "normal", planted.Normal);
                WriteCurves(json, Forces, axis => planted.Force[axis]);
                if (planted.Impulse != default)
                {
                    WriteVector(json, "impulse", planted.Impulse);
                }
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static PlantedFoot? ReadFoot(FieldMap limb)
    {
        if (limb.Optional("foot") is not { } foot)
        {
            return null;
        }

        var normal = Vector(limb["normal"]);
        if (Math.Abs(normal.Length - 1) > UnitRoom)
        {
            throw limb["normal"].Error($"is no unit vector");
        }

        return new(SpaceFile.Point(foot), normal, Bezier3.Of(axis => PhaseFile.Curve(limb[Forces[axis]])))
        {
            Impulse = limb.Optional("impulse") is { } impulse ? Vector(impulse) : default,
        };
    }

    private static Xyz Vector(Field field) => SpaceFile.Triple(field, "[x, y, z]", PhaseFile.Value);

    private static void WriteVector(Utf8JsonWriter json, string key, Xyz vector) =>
        JsonFile.WriteList(json, key, vector.X, vector.Y, vector.Z);

    private static void WriteCurves(Utf8JsonWriter json, string[] keys, Func<int, Bezier> curveOf)
    {
        foreach (var (index, key) in keys.Index())
        {
            JsonFile.WriteList(json, key, curveOf(index).Coefficients);
        }
    }
}
