using System.CommandLine;

namespace Jerboa.Cli;

internal static class ServeCommand
{
    public static Command Create() => new("serve", "Not built yet.") { Hidden = true };
}
