using System.Text;

namespace Jerboa.Simulation;

/// <summary>The robot of <see cref="Mjcf"/> in MuJoCo.</summary>
public sealed unsafe class MujocoSimulator : Simulator
{
    /// <summary>Room for the loader's error message [bytes].</summary>
    private const int ErrorSize = 1000;

    /// <summary>MuJoCo's loader keeps global state.</summary>
    private static readonly Lock Loading = new();

    private readonly MujocoLibrary library = MujocoLibrary.Instance;
    private readonly MujocoScene scene;

    /// <summary>MuJoCo can miss a thin link that passes a corner within one step, so geometry is tested too.</summary>
    private readonly Collisions? thinLinks;
    private readonly PlatformFilter? platforms;
    private nint simulation;

    /// <summary>Stands a robot on a terrain.</summary>
    /// <exception cref="InputException">MuJoCo is not installed, or refuses the model.</exception>
    public MujocoSimulator(Robot robot, Terrain terrain, StanceState start, SimulatorOptions? options = null)
        : this(new MujocoScene(World.Of(SimulatorKind.Mujoco, robot, terrain, start)), options)
    {
    }

    internal MujocoSimulator(MujocoScene scene, SimulatorOptions? options)
        : base(scene.World, options, scene.PhysicsRate, scene.IsFree)
    {
        this.scene = scene;
        bool hasLines = scene.Geoms.Any(geom => geom is { Foot: null, Rod.Radius: 0 });
        thinLinks = hasLines && !scene.IsFree ? new(World) : null;
        platforms = World.Space is { } space ? new(scene, space.Ground) : null;
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, Mjcf.Of(scene));
            Load(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private protected override Hit? Advance(ReadOnlySpan<double> torques)
    {
        ObjectDisposedException.ThrowIf(simulation == 0, this);
        Array.Clear(FootForces);
        platforms?.Apply(FreePosture.Of(Position), library.Affinities(simulation));
        int* parts = stackalloc int[] { 0, 0 };
        fixed (double* torque = torques, position = Position, velocity = Velocity)
        fixed (Xyz* forces = FootForces)
        {
            if (library.Step(simulation, torque, position, velocity, forces, parts) == 0)
            {
                throw new InvalidOperationException("MuJoCo's simulation became unstable.");
            }
        }

        if (!scene.IsFree)
        {
            // MuJoCo's Euler step leaves positions half a step ahead of velocities. A measured pose reads both at one instant.
            Dense.Add(Position, -Step / 2, Velocity);
        }

        int own = parts[0], other = parts[1];
        if (own > 0)
        {
            return new(PartName(own), PartName(other));
        }

        return thinLinks?.FirstHit(thinLinks.Find(new(World.Robot.Model, Coordinates.Of(Position)), Terrain.Seam));
    }

    private protected override void Release()
    {
        if (simulation != 0)
        {
            library.Close(simulation);
            simulation = 0;
        }
    }

    /// <summary>From a geom's first user value, which shim.c passes on.</summary>
    private string PartName(int part) => part switch
    {
        < 0 => Hit.Ceiling,
        0 => Hit.Terrain,
        _ => scene.Geoms[part - 1].Part,
    };

    private void Load(string path)
    {
        var error = new byte[ErrorSize];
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
