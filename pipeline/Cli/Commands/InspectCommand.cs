using System.CommandLine;

namespace Jerboa.Pipeline.Cli;

internal static class InspectCommand
{
    public static Command Create() => new("inspect", "Not built yet.") { Hidden = true };
}
