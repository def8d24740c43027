using System.Diagnostics;
using System.Text.Json;
using Jerboa.Planning;
using Jerboa.Terminal;

namespace Jerboa.Cli;

/// <summary>What the plan command prints about a search that took some seconds.</summary>
internal sealed class PlanSummary(Robot robot, PlanResult result, double seconds)
{
    private string Status => result.Status switch
    {
        PlanStatus.Optimal => "optimal",
        PlanStatus.Feasible => "feasible",
        PlanStatus.NoPlan => "no_plan",
        _ => "time_limit",
    };

    public string Text(string? written)
    {
        string time = seconds < 1 ? $"{1000 * seconds:0.0} ms" : $"{seconds:0.00} s";
        bool stopped = result.Status == PlanStatus.TimeLimit;
        List<string> lines = [];
        if (result.Plan is { } plan)
        {
            string verdict = plan.Verified ? "verified" : "NOT verified", jumps = plan.Jumps == 1 ? "jump" : "jumps";
            lines.Add($"Planned {plan.Jumps} {jumps} lasting {plan.Trajectory.Duration:0.00} s in {time}: {verdict}.");
            if (stopped)
            {
                lines.Add("The search was stopped early; this is its best plan so far.");
            }

            if (result.Bound is { } bound)
            {
                string quality = result.Status == PlanStatus.Optimal ? "optimal" : "feasible";
                lines.Add($"Objective {result.Objective:g5}, bound {bound:g5}: {quality} in the paper's model.");
            }

            lines.AddRange(plan.Notes.Select(note => $"Note: {note}"));
        }
        else
        {
            lines.Add(stopped ? $"Stopped with no plan, after {time}." : $"No plan, after {time}.");
        }

        if (result.Reason is { } reason)
        {
            lines.Add(reason);
        }

        lines.Add($"Robot: {TextFile.Printable(robot.Name)}, {robot.Mass:g4} kg");
        if (written is not null)
        {
            lines.Add($"Wrote {written}");
        }

        return string.Concat(lines.Select(line => line + Environment.NewLine));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteBoolean("verified", result.Plan?.Verified ?? false);
        json.WriteNumberOrNull("jumps", result.Plan?.Jumps);
        json.WriteNumberOrNull("jumps_from_program", result.Plan is null ? null : result.JumpsFromProgram);
        json.WriteNumberOrNull("objective", result.Objective);
        json.WriteNumberOrNull("bound", result.Bound);
        json.WriteNumber("solve_seconds", seconds);
        json.WriteNumber("nodes", result.Nodes);
        using (var process = Process.GetCurrentProcess())
        {
            json.WriteNumber("peak_memory_bytes", process.PeakWorkingSet64);
        }

        json.WriteString("robot", robot.Name);
        json.WriteString("reason", result.Reason);
        json.WritePropertyName("obstacle");
        Write(json, result.Obstacle);
        JsonFile.WriteTexts(json, "notes", result.Plan?.Notes ?? []);
    }

    private static void Write(Utf8JsonWriter json, Obstacle? obstacle)
    {
        if (obstacle is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("description", obstacle.Description);
        JsonFile.WriteList(json, "from", obstacle.From.X, obstacle.From.Z);
        JsonFile.WriteList(json, "at", obstacle.At.X, obstacle.At.Z);
        json.WriteNumberOrNull("shortfall", obstacle.Shortfall);
        json.WriteBoolean("proved", obstacle.Proved);
        JsonFile.WriteTexts(json, "limits", obstacle.Limits);
        json.WriteEndObject();
    }
}
