using System.CommandLine;

namespace Jerboa.Cli;

internal static class PlanCommand
{
    public static Command Create() => new("plan", "Not built yet.") { Hidden = true };
}
