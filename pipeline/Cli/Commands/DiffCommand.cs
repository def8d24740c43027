using System.CommandLine;
using Jerboa.Pipeline.Review;
using Jerboa.Terminal;

namespace Jerboa.Pipeline.Cli;

internal static class DiffCommand
{
    public static Command Create()
    {
        var old = new Argument<string>("OLD") { Description = "The artifact before." };
        var @new = new Argument<string>("NEW") { Description = "The artifact after." };
        var json = JsonOutput.Option();
        var markdown = new Option<bool>("--markdown") { Description = "Print Markdown, for a pull request." };
        var command = CommandLine.Command(
            "diff",
            "Say what changed between two artifacts, and what it means. Exits 1 if they differ.",
            "jerboa-pipeline diff old.msgpack new.msgpack");
        Array.ForEach([old, @new], command.Arguments.Add);
        Array.ForEach<Option>([json, markdown], command.Options.Add);
        command.SetAction(given =>
        {
            if (given.GetValue(json) && given.GetValue(markdown))
            {
                throw new InputException("Give --json or --markdown, not both.");
            }

            Artifact before = Artifact.Load(given.GetRequiredValue(old)), after = Artifact.Load(given.GetRequiredValue(@new));
            var diff = new ArtifactDiff(before, after, []);
            if (given.GetValue(json))
            {
                JsonOutput.Print(writer => DiffFormats.Json(writer, diff));
            }
            else
            {
                Console.WriteLine(string.Join('\n', given.GetValue(markdown) ? DiffFormats.Markdown(diff) : DiffFormats.Text(diff)));
            }

            return diff.Differs ? ExitCode.Negative : ExitCode.Success;
        });
        return command;
    }
}
