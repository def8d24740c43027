using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Globalization;
using Jerboa.Planning;
using Jerboa.Reports;
using Jerboa.Scip;
using Jerboa.Terminal;

namespace Jerboa.Cli;

internal sealed class PlanCommand
{
    private static readonly PlannerOptions Defaults = new();

    private readonly Argument<string> artifactFile = new("artifact")
    {
        Description = "The robot's artifact, from jerboa-pipeline build.",
    };

    private readonly Argument<string> scenarioFile = new("scenario") { Description = "The terrain, the start and the goal." };
    private readonly Option<string> planFile = new("--out")
    {
        Description = "The plan to write.",
        HelpName = "PLAN.json",
        Required = true,
    };

    private readonly Option<bool> json = JsonOutput.Option();

    private readonly Option<string> formulation = new Option<string>("--formulation")
    {
        Description = "full holds under exact physics and is verified; paper is the relaxed program, unverified. [default: full]",
    }.AcceptOnlyFromAmong("full", "paper");

    private readonly Option<string> solver = new Option<string>("--solver")
    {
        Description = "What solves the paper's program: the built-in search, or SCIP as a slow reference. [default: tree]",
    }.AcceptOnlyFromAmong("tree", "scip");

    private readonly Option<double?> timeLimit = new("--time-limit")
    {
        Description = $"Stop then with the best plan so far, as Ctrl-C does. [default: {Defaults.TimeLimit.TotalSeconds}]",
        HelpName = "SECONDS",
        CustomParser = result =>
            Checked(result, Number(result.Tokens[0].Value), new(double.Epsilon, 1e9), "a positive number of seconds"),
    };

    private readonly Option<double?> reserve = new("--reserve")
    {
        Description = $"Torque and friction kept in reserve, as 20% or 0.2. [default: {100 * Defaults.Reserve.Torque:g3}%]",
        HelpName = "SHARE",
        CustomParser = result => Checked(result, Share(result.Tokens[0].Value), new(0, 0.9), "from 0% to 90%, as in 20% or 0.2"),
    };

    private readonly Option<double?> clearance = new("--clearance")
    {
        Description = $"Distance kept between the robot's links and the terrain. [default: {Defaults.Reserve.Clearance}]",
        HelpName = "METRES",
        CustomParser = result => Checked(result, Number(result.Tokens[0].Value), new(0, 0.5), "from 0 to 0.5 m, as in 0.02"),
    };

    private readonly Option<string> pictureFile = new("--picture")
    {
        Description = "When there is no plan, draw the terrain with the obstacle and the robot's reach.",
        HelpName = "PICTURE.svg",
    };

    public static Command Create()
    {
        var plan = new PlanCommand();
        var command = CommandLine.Command(
            "plan", "Plan the jumps from a scenario's start to its goal.",
            "jerboa plan robot.msgpack scenario.yaml --out plan.json");
        command.Add(plan.artifactFile);
        command.Add(plan.scenarioFile);
        Option[] options =
        [
            plan.planFile, plan.formulation, plan.solver, plan.timeLimit,
            plan.reserve, plan.clearance, plan.pictureFile, plan.json,
        ];
        Array.ForEach(options, command.Add);
        command.SetAction(parsed => CommandLine.Interruptible(cancellation => plan.Run(parsed, cancellation)));
        return command;
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    /// <summary>No share is 1 or more, so such a number is a percentage even without its sign.</summary>
    private static double Share(string text) =>
        text.EndsWith('%') || Number(text) >= 1 ? Number(text.TrimEnd('%')) / 100 : Number(text);

    private static double Checked(ArgumentResult result, double value, Interval range, string expected)
    {
        if (!range.Contains(value))
        {
            string name = ((OptionResult)result.Parent!).Option.Name;
            result.AddError($"{name} is '{TextFile.Printable(result.Tokens[0].Value)}', but must be {expected}.");
        }

        return value;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string output = parsed.GetRequiredValue(planFile);
        string? picture = parsed.GetValue(pictureFile);
        string[] inputs = [parsed.GetRequiredValue(artifactFile), parsed.GetRequiredValue(scenarioFile)];
        AtomicFile.Protect(output, inputs);
        AtomicFile.Protect(picture ?? output, inputs);
        var options = Options(parsed);
        var artifact = Artifact.Load(inputs[0]);
        var scenario = Scenario.Load(inputs[1], CommandLine.Warn);

        long start = Stopwatch.GetTimestamp();
        var result = new Planner(artifact, options).Plan(scenario, cancellation);
        var summary = new PlanSummary(result, Stopwatch.GetElapsedTime(start).TotalSeconds);
        result.Plan?.Save(output);
        if (result.Plan is null && File.Exists(output))
        {
            CommandLine.Warn($"{output} is from an earlier run, and was left as it is");
        }

        if (result.Plan is null && picture is not null)
        {
            TerrainPicture.Save(picture, artifact.Robot, scenario, result.Obstacle);
        }

        if (parsed.GetValue(json))
        {
            JsonOutput.Print(summary.Write);
        }
        else
        {
            Console.Write(summary.Text(result.Plan is null ? picture : output));
        }

        return result.Plan is not null ? ExitCode.Success
            : result.Status != PlanStatus.TimeLimit ? ExitCode.Negative
            : cancellation.IsCancellationRequested ? ExitCode.Stopped
            : ExitCode.TimeLimit;
    }

    private PlannerOptions Options(ParseResult parsed)
    {
        bool paper = parsed.GetValue(formulation) == "paper", scip = parsed.GetValue(solver) == "scip";
        double? share = parsed.GetValue(reserve), distance = parsed.GetValue(clearance);
        if (paper ? share is not null || distance is not null : scip)
        {
            CommandLine.Warn(
                paper ? "the paper's formulation keeps no reserve or clearance" : "--solver applies to --formulation paper only");
        }

        return new()
        {
            Formulation = paper ? Formulation.Paper : Formulation.Full,
            Solver = scip ? new ScipSolver() : Defaults.Solver,
            TimeLimit = parsed.GetValue(timeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : Defaults.TimeLimit,
            Reserve = new(
                share ?? Defaults.Reserve.Torque, share ?? Defaults.Reserve.Friction, distance ?? Defaults.Reserve.Clearance),
        };
    }
}
