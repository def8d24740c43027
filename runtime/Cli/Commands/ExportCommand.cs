using System.CommandLine;

namespace Jerboa.Cli;

internal static class ExportCommand
{
    public static Command Create() => new("export", "Not built yet.") { Hidden = true };
}
