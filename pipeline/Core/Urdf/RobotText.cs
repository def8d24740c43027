using System.Globalization;

namespace Jerboa.Pipeline.Urdf;

/// <summary>Writes a robot file for people to read and edit.</summary>
internal static class RobotText
{
    public static string Write(Robot robot, string source, IEnumerable<string> assumptions, IEnumerable<string> warnings)
    {
        string[] lines =
        [
            Comment($"Imported from {source} by jerboa-pipeline import-urdf."),
            .. warnings.Select(warning => Comment($"WARNING: {warning}")),
            Comment("Assumed:"),
            .. assumptions.Select(assumption => Comment($"- {assumption}")),
            "version: 1",
            $"name: \"{string.Concat(robot.Name.Select(Escaped))}\"",
            Entry($"mass: {robot.Mass}", "kg, all links"),
            Entry($"pitch_inertia: {robot.PitchInertia}", "kg m^2, the whole body's, standing"),
            Entry($"body_length: {robot.BodyLength}", "m, hip to hip"),
            Entry($"body_radius: {robot.BodyRadius}", "m, of the torso's capsule"),
            Entry($"thigh_length: {robot.ThighLength}", "m, hip to knee"),
            Entry($"shank_length: {robot.ShankLength}", "m, knee to foot"),
            Entry($"leg_length: {{min: {robot.LegLength.Min}, max: {robot.LegLength.Max}}}", "m, hip to foot"),
            Entry(
                $"torque_limit: {{hip: {robot.TorqueLimit.Hip}, knee: {robot.TorqueLimit.Knee}}}",
                "N m, left and right together"),
            robot.SpeedLimit is { } speed
                ? Entry($"speed_limit: {{hip: {speed.Hip}, knee: {speed.Knee}}}", "rad/s")
                : Entry($"# speed_limit: {{hip: ?, knee: ?}}", $"rad/s; without it, plans keep below {Robot.DefaultSpeedLimit}"),
            $"knees: {{back: {Spelling.Of(robot.BackKnee)}, front: {Spelling.Of(robot.FrontKnee)}}}",
            Entry($"friction: {robot.Friction}", "between foot and ground"),
        ];
        return string.Concat(lines.Select(line => line + "\n"));
    }

    private static string Entry(FormattableString entry, string comment) =>
        $"{entry.ToString(CultureInfo.InvariantCulture),-44} # {comment}";

    private static string Comment(string text) => $"# {string.Concat(text.Select(letter => BreaksText(letter) ? ' ' : letter))}";

    private static string Escaped(char letter) =>
        BreaksText(letter) ? $"\\u{(int)letter:x4}" : letter is '"' or '\\' ? $"\\{letter}" : $"{letter}";

    /// <summary>YAML ends a line at the Unicode separators too.</summary>
    private static bool BreaksText(char letter) => char.IsControl(letter) || letter is '\u2028' or '\u2029';
}
