using System.CommandLine;

namespace Jerboa.Pipeline.Cli;

internal static class ImportUrdfCommand
{
    public static Command Create() => new("import-urdf", "Not built yet.") { Hidden = true };
}
