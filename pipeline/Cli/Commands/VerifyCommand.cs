using System.CommandLine;

namespace Jerboa.Pipeline.Cli;

internal static class VerifyCommand
{
    public static Command Create() => new("verify", "Not built yet.") { Hidden = true };
}
