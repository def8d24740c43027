using System.CommandLine;

namespace Jerboa.Cli;

internal static class RunCommand
{
    public static Command Create() => new("run", "Not built yet.") { Hidden = true };
}
