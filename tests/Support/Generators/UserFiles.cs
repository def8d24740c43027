using System.Text.Json;

namespace Jerboa.Support;

/// <summary>Writes generated robots and scenarios as the files that a user would have. JSON is YAML too.</summary>
internal static class UserFiles
{
    public static string Save(string path, Robot robot) => Save(path, json => RobotFile.Write(json, robot));

    public static string Save(string path, Scenario scenario) => Save(path, json => ScenarioFile.Write(json, scenario));

    private static string Save(string path, Action<Utf8JsonWriter> members)
    {
        using var file = File.Create(path);
        using var json = new Utf8JsonWriter(file, new() { Indented = true });
        json.WriteStartObject();
        members(json);
        json.WriteEndObject();
        return path;
    }
}
