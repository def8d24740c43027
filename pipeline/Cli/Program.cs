using System.CommandLine;
using Jerboa.Terminal;

namespace Jerboa.Pipeline.Cli;

internal static class Program
{
    private static int Main(string[] arguments) => CommandLine.Run(
        new RootCommand("Builds and reviews the artifacts that jerboa plans with.")
        {
            ImportCommand.Create(),
            BuildCommand.Create(),
            InspectCommand.Create(),
            VerifyCommand.Create(),
            DiffCommand.Create(),
        },
        arguments);
}
