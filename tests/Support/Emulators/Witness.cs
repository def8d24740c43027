using Jerboa.Control;
using Jerboa.Simulation;

namespace Jerboa.Support;

/// <summary>
/// The simulator behind an emulated device. It keeps every command that came off the wire, and can spoil its answers.
/// </summary>
internal sealed class Witness(Plan plan, double rate) : IDriver
{
    private readonly ISimulator simulator = Simulator.Create(SimulatorKind.BuiltIn, plan, new() { Rate = rate });
    private bool ended;

    public double Rate => rate;

    public List<RobotCommand> Commands { get; } = [];

    /// <summary>Time since the motors were turned on [s].</summary>
    public double RunTime { get; private set; }

    /// <summary>Changes a state; null withholds it.</summary>
    public Func<Witness, RobotState, RobotState?> Spoil { get; init; } = (_, state) => state;

    /// <summary>What the motors make of a command.</summary>
    public Func<Witness, RobotCommand, RobotCommand> Obey { get; init; } = (_, command) => command;

    /// <summary>Whether the next command is lost before it reaches the motors.</summary>
    public Func<bool> LosesCommand { get; init; } = () => false;

    /// <summary>Why the true state missed the goal when control ended, or null.</summary>
    public string? Verdict { get; private set; } = "control never ended";

    /// <summary>The commands in words, with repeats merged, such as "stop control damp stop".</summary>
    public string Story => string.Join(' ', Commands.Select(Kind).Where((kind, i) => i == 0 || kind != Kind(Commands[i - 1])));

    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        state = default;
        if (LosesCommand())
        {
            return false;
        }

        if (!ended && RunTime > 0.1 && Kind(command) != "control")
        {
            (ended, Verdict) = (true, Arrival.Judge(plan, simulator.Truth, simulator.Collision, cutShort: null));
        }

        Commands.Add(command);
        RunTime += command.Run || RunTime > 0 ? 1 / rate : 0;
        simulator.Exchange(Obey(this, command), out state);
        var spoiled = Spoil(this, state);
        state = spoiled ?? default;
        return spoiled is not null;
    }

    public void Dispose() => simulator.Dispose();

    /// <summary>Damping has a gain on speed alone, and a stop nothing, up to a code or two of rounding.</summary>
    private static string Kind(RobotCommand command)
    {
        var joints = command.Joints;
        bool resists = false, pushes = false;
        foreach (var joint in command.Motors is { } motors ? motors : (ReadOnlySpan<JointCommand>)joints)
        {
            resists |= joint.Kd > 0;
            pushes |= joint is not { Kp: 0, Torque: > -0.02 and < 0.02, Velocity: > -0.05 and < 0.05 };
        }

        if (command.Run && pushes)
        {
            return "control";
        }

        return command.Run && resists ? "damp" : "stop";
    }
}
