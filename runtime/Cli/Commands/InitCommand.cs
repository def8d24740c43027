using System.CommandLine;

namespace Jerboa.Cli;

internal static class InitCommand
{
    public static Command Create() => new("init", "Not built yet.") { Hidden = true };
}
