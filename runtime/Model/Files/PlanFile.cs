using System.Text;
using System.Text.Json;

namespace Jerboa;

public sealed partial record Plan
{
    /// <summary>Reads a plan file. This checks the file, not the physics.</summary>
    /// <exception cref="InputException">The file is truncated, damaged, foreign or from a newer release.</exception>
    public static Plan Load(string path) =>
        FileKind.Plan.Read(path, () => PlanFile.Parse(path, TextFile.ReadBytes(path, Limits.PlanBytes)));

    /// <summary>Writes a plan file, whole or not at all. The same plan gives the same bytes, and reads back exactly.</summary>
    /// <exception cref="InputException">The path cannot be written, or the plan is beyond what a plan file may hold.</exception>
    public void Save(string path)
    {
        byte[] bytes = PlanFile.Serialize(this);
        if (PlanFile.Excess(this, bytes.Length) is { } excess)
        {
            throw new InputException(path, $"was not written, since no command could read it: {excess}. Plan it in parts");
        }

        AtomicFile.Write(path, stream => stream.Write(bytes));
    }
}

/// <summary>A plan as self-contained JSON.</summary>
internal static class PlanFile
{
    public const string Format = "jerboa-plan";
    public const int Version = 5;

    /// <summary>The first version to hold a scenario of version 2, a robot of version 3, and a scenario in space.</summary>
    private const int WithMoves = 3, WithPayloadOrPower = 4, InSpace = 5;

    private const string BlankChecksum = "................................";

    public static Plan Parse(string path, ReadOnlySpan<byte> bytes)
    {
        string? text = TextFile.TryDecode(bytes);
        if (!text.AsSpan().TrimStart().StartsWith('{'))
        {
            string cause = text switch
            {
                null => "it is binary, or damaged",
                "" => "it is empty",
                _ => "it is not JSON",
            };
            throw new InputException(path, $"is not a plan: {cause}. 'jerboa plan' writes one");
        }

        var file = JsonFile.Parse(path, Encoding.UTF8.GetBytes(text!));
        if (FieldMap.Peek(file, "format")?.Node.Scalar != Format)
        {
            throw new InputException(path, $"is not a plan: its \"format\" is not \"{Format}\"");
        }

        var map = FieldMap.Versioned(
            file, Version, "format", Checksum.Key, "formulation", "verified", "resumed", "artifact_hash", "reserve", "notes",
            "robot", "scenario", "phases");
        return map[Checksum.Key].Text() == Checksum.Of(file.Node)
            ? Read(map)
            : throw map[Checksum.Key].Error($"does not match: the plan was damaged or edited, so plan it again");
    }

    public static byte[] Serialize(Plan plan)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("version", VersionFor(plan));
            json.WriteString(Checksum.Key, BlankChecksum);
            Write(json, plan);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        byte[] bytes = stream.ToArray();
        int blank = bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(BlankChecksum));
        Encoding.UTF8.GetBytes(Checksum.Of(JsonFile.Parse("plan", bytes).Node), bytes.AsSpan(blank));
        return bytes;
    }

    /// <summary>The limit for which a plan's file of this size would be refused; null if none.</summary>
    public static string? Excess(Plan plan, int bytes)
    {
        var trajectory = plan.Trajectory;
        if (trajectory.Duration > Limits.Duration)
        {
            return FormattableString.Invariant($"it lasts {trajectory.Duration:g6} s, but the limit is {Limits.Duration} s");
        }

        if (trajectory.Phases.Count > Limits.Phases)
        {
            return $"it has {trajectory.Phases.Count} phases, but the limit is {Limits.Phases}";
        }

        return bytes > Limits.PlanBytes ? $"it is larger than the limit of {Limits.PlanBytes / Limits.Megabyte} MB" : null;
    }

    /// <summary>The oldest version that can hold the plan, so that older releases open what they can.</summary>
    private static int VersionFor(Plan plan) => (RobotFile.VersionFor(plan.Robot), ScenarioFile.VersionFor(plan.Scenario)) switch
    {
        (_, ScenarioFile.InSpace) => InSpace,
        (RobotFile.WithPayloadOrPower, _) => WithPayloadOrPower,
        (_, > 1) => WithMoves,
        (var ofRobot, _) => ofRobot,
    };

    private static Plan Read(FieldMap map)
    {
        var robot = RobotFile.Read(map["robot"]);
        var reserve = map["reserve"].Map("torque", "friction", "clearance");
        var phases = map["phases"].List(1, Limits.Phases).Select(phase => PhaseFile.Read(phase, robot));
        var trajectory = new Trajectory(robot, phases);
        if (trajectory.Duration > Limits.Duration)
        {
            throw map["phases"].Error($"last {trajectory.Duration:g6} s, but the limit is {Limits.Duration} s");
        }

        var scenario = ScenarioFile.Read(map["scenario"]);
        if (trajectory.Phases.Any(phase => phase.Spatial is not null) && !(trajectory.IsInSpace && scenario.Space is not null))
        {
            throw map["phases"].Error($"leave the plane, so all of them and the scenario must be in space");
        }

        return new()
        {
            Robot = robot,
            Scenario = scenario,
            ArtifactHash = map["artifact_hash"].Text(),
            Formulation = map["formulation"].Choice<Formulation>(),
            Trajectory = trajectory,
            Verified = map["verified"].Flag(),
            Resumed = map["resumed"].Flag(),
            Reserve = new(
                reserve["torque"].Number("", 0, 1),
                reserve["friction"].Number("", 0, 1),
                reserve["clearance"].Number("m", 0, RobotFile.LongestLength)),
            Notes = [.. map["notes"].List(0, Limits.Phases).Select(note => note.Text())],
        };
    }

    private static void Write(Utf8JsonWriter json, Plan plan)
    {
        json.WriteString("formulation", Spelling.Of(plan.Formulation));
        json.WriteBoolean("verified", plan.Verified);
        json.WriteBoolean("resumed", plan.Resumed);
        json.WriteString("artifact_hash", plan.ArtifactHash);
        json.WriteStartObject("reserve");
        json.WriteNumber("torque", plan.Reserve.Torque);
        json.WriteNumber("friction", plan.Reserve.Friction);
        json.WriteNumber("clearance", plan.Reserve.Clearance);
        json.WriteEndObject();
        JsonFile.WriteTexts(json, "notes", plan.Notes);
        json.WriteStartObject("robot");
        RobotFile.Write(json, plan.Robot);
        json.WriteEndObject();
        json.WriteStartObject("scenario");
        ScenarioFile.Write(json, plan.Scenario);
        json.WriteEndObject();
        json.WriteStartArray("phases");
        foreach (var phase in plan.Trajectory.Phases)
        {
            PhaseFile.Write(json, phase);
        }

        json.WriteEndArray();
    }
}
