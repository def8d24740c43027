using System.CommandLine;
using Jerboa.Pipeline.Review;
using Jerboa.Terminal;

namespace Jerboa.Pipeline.Cli;

internal static class InspectCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("ARTIFACT") { Description = "The artifact." };
        var json = JsonOutput.Option();
        var command = CommandLine.Command(
            "inspect", "Show an artifact's robot, cells, coverage, capacity and reach.", "jerboa-pipeline inspect robot.msgpack");
        command.Arguments.Add(path);
        command.Options.Add(json);
        command.SetAction(given =>
        {
            var artifact = Artifact.Load(given.GetRequiredValue(path));
            if (given.GetValue(json))
            {
                JsonOutput.Print(writer => ArtifactJson.Write(writer, artifact));
            }
            else
            {
                Console.Write(Summary.Text(artifact));
            }

            return ExitCode.Success;
        });
        return command;
    }
}
