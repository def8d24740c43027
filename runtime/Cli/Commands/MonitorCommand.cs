using System.CommandLine;

namespace Jerboa.Cli;

internal static class MonitorCommand
{
    public static Command Create() => new("monitor", "Not built yet.") { Hidden = true };
}
