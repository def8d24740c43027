using System.CommandLine;
using Jerboa.Terminal;

namespace Jerboa.Cli;

internal static class ExportCommand
{
    public static Command Create()
    {
        var planFile = new Argument<string>("plan") { Description = "The plan file." };
        var output = new Option<string>("--out") { Description = "The CSV file to write.", Required = true };
        var rate =
            new Option<double>("--rate") { Description = "Samples a second.", HelpName = "hz", DefaultValueFactory = _ => 4000 };
        var command = CommandLine.Command(
            "export", "Write a plan's trajectory as CSV.", "jerboa export plan.json --out trajectory.csv --rate 1000");
        command.Add(planFile);
        command.Add(output);
        command.Add(rate);
        command.SetAction(
            parsed => Export(parsed.GetRequiredValue(planFile), parsed.GetRequiredValue(output), parsed.GetValue(rate)));
        return command;
    }

    private static int Export(string planFile, string output, double rate)
    {
        AtomicFile.Protect(output, planFile);
        var plan = Plan.Load(planFile);
        if (!(rate > 0 && rate * plan.Trajectory.Duration <= Limits.Rows))
        {
            throw new InputException($"--rate is {rate}, but must be positive and give at most {Limits.Rows} rows");
        }

        if (!plan.Verified)
        {
            CommandLine.Warn("this plan is not verified: 'jerboa check' shows where it breaks");
        }

        return CommandLine.Interruptible(cancellation =>
        {
            TrajectoryCsv.Save(output, TrajectoryCsv.Samples(plan.Trajectory, rate), cancellation);
            return ExitCode.Success;
        });
    }
}
