namespace Jerboa.Simulation;

/// <summary>The physics engines on offer.</summary>
public enum SimulatorKind
{
    /// <summary>The planner's model, in the plane or in space, with contact and slip. Massless legs get rotors.</summary>
    BuiltIn,

    /// <summary>MuJoCo: in 3-D for a robot with abduction joints. Massless legs get a guessed mass.</summary>
    Mujoco,
}

/// <summary>How a simulated robot talks to its controller.</summary>
public sealed record SimulatorOptions
{
    /// <summary>
    /// Exchanges a second [Hz]. Physics and the drives' own PD loops run at 2 or 4 kHz or a little more, whatever this is.
    /// </summary>
    public double Rate { get; init; } = 4000;

    /// <summary>
    /// Whether the body's pose and twist are measured. A twelve-joint robot needs <see cref="MeasuresLocation"/> as well.
    /// </summary>
    public bool BodyValid { get; init; } = true;

    /// <summary>Whether a twelve-joint robot's position and velocity are measured, as by motion capture.</summary>
    public bool MeasuresLocation { get; init; }

    /// <summary>Whether a four-joint robot has an IMU. A twelve-joint robot always has one.</summary>
    public bool HasImu { get; init; }
}
