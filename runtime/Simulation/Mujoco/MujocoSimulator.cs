using System.Text;
using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>The robot of <see cref="Mjcf"/> in MuJoCo.</summary>
public sealed unsafe class MujocoSimulator : Simulator
{
    /// <summary>MuJoCo's loader keeps global state.</summary>
    private static readonly Lock Loading = new();

    private readonly MujocoLibrary library = MujocoLibrary.Instance;
    private nint simulation;

    /// <summary>Stands a robot on a terrain.</summary>
    /// <exception cref="InputException">MuJoCo is not installed, or refuses the model.</exception>
    public MujocoSimulator(Robot robot, Terrain terrain, StanceState start, SimulatorOptions? options = null)
        : base(robot, terrain, start, options)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, Mjcf.Of(robot, terrain, start));
            Load(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private protected override Link? Advance(in Joints<double> motors)
    {
        ObjectDisposedException.ThrowIf(simulation == 0, this);
        int touched;
        fixed (double* torque = (ReadOnlySpan<double>)motors, position = Position, velocity = Velocity, forces = FootForces)
        {
            touched = library.Step(simulation, torque, position, velocity, forces);
        }

        // MuJoCo's Euler step leaves positions half a step ahead of velocities. Sensors read both at one instant.
        Dense.Add(Position, -Step / 2, Velocity);
        return touched switch
        {
            < 0 => throw new InvalidOperationException("MuJoCo's simulation became unstable."),
            0 => null,
            _ => (Link)(touched - 1),
        };
    }

    private protected override void Release()
    {
        if (simulation != 0)
        {
            library.Close(simulation);
            simulation = 0;
        }
    }

    private void Load(string path)
    {
        var error = new byte[1000];
        lock (Loading)
        {
            fixed (byte* name = Encoding.UTF8.GetBytes(path + '\0'), message = error)
            fixed (double* position = Position, velocity = Velocity)
            {
                simulation = library.Open(name, Step, position, velocity, message, error.Length);
            }
        }

        if (simulation == 0)
        {
            throw new InputException($"MuJoCo refused the model: {Encoding.UTF8.GetString(error).TrimEnd('\0', '\n')}");
        }
    }
}
