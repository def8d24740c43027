using System.CommandLine;

namespace Jerboa.Cli;

internal static class CheckCommand
{
    public static Command Create() => new("check", "Not built yet.") { Hidden = true };
}
