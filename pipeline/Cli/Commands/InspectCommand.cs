using System.CommandLine;
using Jerboa.Pipeline.Review;
using Jerboa.Pipeline.Views;
using Jerboa.Terminal;

namespace Jerboa.Pipeline.Cli;

internal static class InspectCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("ARTIFACT") { Description = "The artifact." };
        var json = JsonOutput.Option();
        var page = new Option<string>("--html")
        {
            Description = "Also write a page that shows the cells in 3-D.",
            HelpName = "PAGE.html",
        };
        var command = CommandLine.Command(
            "inspect",
            "Show an artifact's robot, cells, coverage, capacity and reach.",
            "jerboa-pipeline inspect robot.msgpack --html robot.html");
        command.Arguments.Add(path);
        command.Options.Add(json);
        command.Options.Add(page);
        command.SetAction(given =>
        {
            var artifact = Artifact.Load(given.GetRequiredValue(path));
            if (given.GetValue(page) is { } pagePath)
            {
                AtomicFile.Protect(pagePath, given.GetValue(path));
                ArtifactPage.Of(artifact).Save(pagePath);
            }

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
