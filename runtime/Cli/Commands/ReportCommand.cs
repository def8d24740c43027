using System.CommandLine;

namespace Jerboa.Cli;

internal static class ReportCommand
{
    public static Command Create() => new("report", "Not built yet.") { Hidden = true };
}
