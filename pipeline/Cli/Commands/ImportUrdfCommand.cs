using System.CommandLine;
using System.Globalization;
using Jerboa.Pipeline.Urdf;
using Jerboa.Terminal;

namespace Jerboa.Pipeline.Cli;

internal sealed class ImportUrdfCommand
{
    private readonly Argument<string> source = new("ROBOT.urdf")
    {
        Description = "A quadruped, or a planar robot with a back and a front leg.",
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The robot file to write.",
        HelpName = "ROBOT.yaml",
        Required = true,
    };

    private readonly Option<string>
        name = Override("--name", "NAME", "The robot's name."),
        torque = Override("--motor-torque", "HIP[,KNEE]", "One motor's torque limit [N m]; left and right are then added."),
        speed = Override("--motor-speed", "HIP[,KNEE]", "The joints' speed limit [rad/s]."),
        knees = Override("--knees", "BACK[,FRONT]", "Where the knees point: backward or forward."),
        legLength = Override("--leg-length", "MIN,MAX", "The allowed distance from hip to foot [m]."),
        mass = Override("--mass", "KG", "The total mass. The URDF's inertia is scaled with it."),
        inertia = Override("--pitch-inertia", "KG_M2", "The whole body's pitch inertia, standing."),
        radius = Override("--body-radius", "METRES", "The radius of the torso's capsule."),
        shank = Override("--shank-length", "METRES", "The distance from knee to foot."),
        friction = Override("--friction", "MU", "The friction coefficient of the feet.");

    public static Command Create()
    {
        var import = new ImportUrdfCommand();
        var command = CommandLine.Command(
            "import-urdf",
            "Reduce a URDF file to a commented robot file.",
            "jerboa-pipeline import-urdf solo12.urdf --out solo12.yaml --motor-torque 2.7 --knees forward,backward");
        command.Add(import.source);
        Option[] options =
        [
            import.output, import.name, import.torque, import.speed, import.knees, import.legLength,
            import.mass, import.inertia, import.radius, import.shank, import.friction,
        ];
        Array.ForEach(options, command.Add);
        command.SetAction(import.Run);
        return command;
    }

    private static Option<string> Override(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>The parts of an option between commas; null when it is absent.</summary>
    private static T[]? Parts<T>(ParseResult parsed, Option<string> option, Interval count, Func<string, T?> read, string each)
        where T : struct
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        var parts = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), part => read(part));
        return count.Contains(parts.Length) && Array.TrueForAll(parts, part => part is not null)
            ? Array.ConvertAll(parts, part => part!.Value)
            : throw new InputException($"{option.Name} is '{TextFile.Printable(text)}', but must be {option.HelpName}: {each}");
    }

    private static double[]? Numbers(ParseResult parsed, Option<string> option, int least = 1, int most = 1) => Parts<double>(
        parsed,
        option,
        new(least, most),
        text => double.TryParse(text, CultureInfo.InvariantCulture, out double value) && value is > 0 and < 1e9 ? value : null,
        "positive, with a decimal point and no unit");

    private static KneeDirection? Direction(string word) => word.ToLowerInvariant() switch
    {
        "backward" => KneeDirection.Backward,
        "forward" => KneeDirection.Forward,
        _ => null,
    };

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(source), target = parsed.GetRequiredValue(output);
        AtomicFile.Protect(target, path);
        var import = new UrdfImport(path, Overrides(parsed));
        AtomicFile.WriteText(target, import.Text);
        var robot = import.Robot;
        Console.WriteLine(
            $"Wrote {target}: {TextFile.Printable(robot.Name)}, {robot.Mass} kg, {robot.PitchInertia:g3} kg m^2, "
            + $"{robot.BodyLength} m between hips, links {robot.ThighLength} and {robot.ShankLength} m, "
            + $"{robot.TorqueLimit.Hip} and {robot.TorqueLimit.Knee} N m.");
        Console.WriteLine("Assumed:");
        import.Assumptions.ForEach(assumption => Console.WriteLine($"- {assumption}"));
        import.Warnings.ForEach(CommandLine.Warn);
        return ExitCode.Success;
    }

    private UrdfOverrides Overrides(ParseResult parsed) => new()
    {
        Name = parsed.GetValue(name),
        Mass = Numbers(parsed, mass)?[0],
        PitchInertia = Numbers(parsed, inertia)?[0],
        BodyRadius = Numbers(parsed, radius)?[0],
        ShankLength = Numbers(parsed, shank)?[0],
        Friction = Numbers(parsed, friction)?[0],
        LegLength = Numbers(parsed, legLength, 2, 2) is [var least, var most] ? new(least, most) : null,
        MotorTorque = Numbers(parsed, torque, 1, 2) is { } torques ? new(torques[0], torques[^1]) : null,
        MotorSpeed = Numbers(parsed, speed, 1, 2) is { } speeds ? new(speeds[0], speeds[^1]) : null,
        Knees = Parts(parsed, knees, new(1, 2), Direction, "backward or forward") is { } both ? (both[0], both[^1]) : null,
    };
}
