using System.CommandLine;

namespace Jerboa.Pipeline.Cli;

internal static class DiffCommand
{
    public static Command Create() => new("diff", "Not built yet.") { Hidden = true };
}
