using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>The robot and the terrain of a plan in space, as the report's scripts read them. A point is [x, y, z].</summary>
internal static class SpatialScene
{
    /// <summary>A micrometre, which is far less than a pixel, and enough to tell the sides of a face.</summary>
    private const int Decimals = 6;

    public static void WriteRobot(Utf8JsonWriter json, SpatialModel model)
    {
        var robot = model.Robot;
        json.WriteStartObject("robot");
        RobotDrawing.WriteSizes(json, robot);
        json.WriteStartArray("limbs");
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            json.WriteStringValue(SpatialTrack.KeyOf(foot));
        }

        json.WriteEndArray();
        foreach (var (foot, limb) in model.Limbs.Index())
        {
            json.WriteStartObject(SpatialTrack.KeyOf(foot));
            json.WriteNumber("side", limb.Side);
            WritePoints(json, "offsets", limb.Pivot, limb.HipAt, limb.KneeAt, limb.FootAt);
            foreach (var (joint, key) in SpatialTrack.Joints.Index())
            {
                RobotDrawing.WriteJoint(json, key, robot, limb[joint]);
            }

            json.WriteEndObject();
        }

        json.WriteStartArray("links");
        foreach (var link in LinkDrawing.Of(model))
        {
            json.WriteStartObject();
            json.WriteString("limb", link.Foot is { } foot ? SpatialTrack.KeyOf(foot) : null);
            json.WriteNumber("joint", link.Joint);
            json.WriteString("style", link.Style);
            WritePoints(json, "from", [.. link.Rods.Select(rod => rod.From)]);
            WritePoints(json, "to", [.. link.Rods.Select(rod => rod.To)]);
            Track.WriteColumn(json, "radii", link.Rods.Select(rod => rod.Radius), Decimals);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>The tree's nodes are a list, with the root last. Each names its children by their indices.</summary>
    public static void Write(Utf8JsonWriter json, Camera camera, FaceTree? tree, MapView map)
    {
        json.WriteStartObject("scene");
        WritePoint(json, "target", camera.Target);
        json.WriteNumber("distance", camera.Distance);
        json.WriteNumber("bearing", camera.Bearing);
        json.WriteNumber("elevation", camera.Elevation);
        json.WriteStartArray("nodes");
        int count = 0;
        WriteNode(tree);
        json.WriteEndArray();
        json.WriteEndObject();

        json.WriteStartObject("map");
        json.WriteNumber("scale", map.Scale);
        JsonFile.WriteList(json, "origin", map.Pixel(default).X, map.Pixel(default).Z);
        json.WriteEndObject();

        // Returns its index, or -1 for none.
        int WriteNode(FaceTree? node)
        {
            if (node is null)
            {
                return -1;
            }

            int front = WriteNode(node.Front), back = WriteNode(node.Back);
            json.WriteStartObject();
            json.WriteNumber("front", front);
            json.WriteNumber("back", back);
            json.WriteStartArray("faces");
            Array.ForEach(node.Faces, face => WriteFace(json, face));
            json.WriteEndArray();
            json.WriteEndObject();
            return count++;
        }
    }

    private static void WriteFace(Utf8JsonWriter json, Face face)
    {
        json.WriteStartObject();
        WritePoints(json, "corners", face.Corners);
        WritePoint(json, "normal", face.Normal);
        json.WriteString("paint", face.Paint);
        json.WriteBoolean("isMark", face.IsMark);
        json.WriteEndObject();
    }

    private static void WritePoint(Utf8JsonWriter json, string key, Xyz point) =>
        Track.WriteColumn(json, key, [point.X, point.Y, point.Z], Decimals);

    private static void WritePoints(Utf8JsonWriter json, string key, params Xyz[] points)
    {
        json.WriteStartArray(key);
        foreach (var point in points)
        {
            json.WriteStartArray();
            for (int axis = 0; axis < 3; axis++)
            {
                json.WriteNumberValue(Math.Round(point[axis], Decimals));
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
