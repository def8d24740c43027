using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>What is drawn of a robot: lines through its joints, and its shapes over them.</summary>
internal static class RobotDrawing
{
    private const double LineWidthsPerThigh = 13;

    /// <summary>The width of the line along a link [m].</summary>
    public static double LineWidth(Robot robot) => robot.ThighLength / LineWidthsPerThigh;

    /// <summary>The shapes that are thicker than a line, the torso's first.</summary>
    public static IEnumerable<Shape> Shapes(Robot robot) =>
        robot.Model.Shapes.Where(shape => shape.Capsule.Radius > 0).OrderBy(shape => shape.Link);

    /// <summary>The style of a shape: its colour is its leg's, or the torso's.</summary>
    public static string Style(Shape shape) =>
        $"shape {(shape.Leg is { } leg ? Spelling.Of(leg) : "torso")}{(shape.IsFoot ? " foot" : "")}";

    /// <summary>Writes the robot as the report's scripts read it. The figures of a joint are those of one motor.</summary>
    public static void Write(Utf8JsonWriter json, Robot robot)
    {
        json.WriteStartObject("robot");
        WriteSizes(json, robot);
        foreach (var leg in Legs.Both)
        {
            var model = robot.Model[leg];
            json.WriteStartObject(Spelling.Of(leg));
            JsonFile.WriteList(json, "foot", model.FootAt.X, model.FootAt.Z);
            WriteJoint(json, "hip", robot, robot.Body?.Legs[leg].Hip ?? model.Hip);
            WriteJoint(json, "knee", robot, robot.Body?.Legs[leg].Knee ?? model.Knee);
            json.WriteEndObject();
        }

        json.WriteStartArray("shapes");
        foreach (var shape in Shapes(robot))
        {
            var (from, to, radius) = shape.Capsule;
            json.WriteStartObject();
            json.WriteNumber("link", (int)shape.Link);
            json.WriteString("style", Style(shape));
            JsonFile.WriteList(json, "from", from.X, from.Z);
            JsonFile.WriteList(json, "to", to.X, to.Z);
            json.WriteNumber("radius", radius);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>The motors that share each joint's torque in a <see cref="Sample"/>.</summary>
    public static int Sides(Robot robot) => robot.Body?.Sides ?? 1;

    public static void WriteSizes(Utf8JsonWriter json, Robot robot)
    {
        json.WriteBoolean("hasBody", !robot.Model.IsMassless);
        json.WriteNumber("sides", Sides(robot));
        json.WriteNumber("weight", robot.Weight);
        json.WriteNumber("bodyLength", robot.BodyLength);
        json.WriteNumber("thighLength", robot.ThighLength);
        json.WriteNumber("footRadius", robot.Model.FootRadius);
        json.WriteNumber("lineWidth", LineWidth(robot));
        JsonFile.WriteList(json, "legLength", robot.LegLength.Min, robot.LegLength.Max);
    }

    public static void WriteJoint(Utf8JsonWriter json, string name, Robot robot, JointModel joint)
    {
        json.WriteStartObject(name);
        json.WriteNumber("torque", joint.Motor.Torque);
        json.WriteNumber("brakeTorque", joint.Motor.BrakeTorque);
        json.WriteNumber("cornerSpeed", joint.Motor.CornerSpeed);
        json.WriteNumber("speed", joint.Motor.Speed);
        if (robot.SpeedLimit is not null)
        {
            json.WriteNumber("fastest", joint.Motor.FastestSpeed);
        }

        if (double.IsFinite(joint.Range.Width))
        {
            JsonFile.WriteList(json, "range", joint.Range.Min, joint.Range.Max);
        }

        json.WriteEndObject();
    }
}
