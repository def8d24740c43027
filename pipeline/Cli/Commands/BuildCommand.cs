using System.CommandLine;

namespace Jerboa.Pipeline.Cli;

internal static class BuildCommand
{
    public static Command Create() => new("build", "Not built yet.") { Hidden = true };
}
