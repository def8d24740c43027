using System.CommandLine;

namespace Jerboa.Cli;

internal static class MjcfCommand
{
    public static Command Create() => new("mjcf", "Not built yet.") { Hidden = true };
}
