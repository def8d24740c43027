namespace Jerboa;

/// <summary>A robot's phases, end to end from t = 0. Sampling allocates nothing.</summary>
public sealed class Trajectory
{
    private readonly Phase[] phases;
    private readonly double[] starts;
    private readonly PhaseMotion[] motions;
    private readonly SpatialMotion[] spatial;

    /// <summary>Joins one or more phases.</summary>
    public Trajectory(Robot robot, IEnumerable<Phase> phases)
    {
        this.phases = [.. phases];
        ArgumentOutOfRangeException.ThrowIfZero(this.phases.Length, nameof(phases));
        IsInSpace = Array.TrueForAll(this.phases, phase => phase.Spatial is not null);
        motions = Array.ConvertAll(this.phases, phase => new PhaseMotion(robot.Model, phase));
        spatial =
            IsInSpace ? Array.ConvertAll(this.phases, phase => new SpatialMotion(SpatialModel.Of(robot), phase.Spatial!)) : [];
        starts = new double[this.phases.Length + 1];
        for (int i = 0; i < this.phases.Length; i++)
        {
            starts[i + 1] = starts[i] + this.phases[i].Duration;
        }
    }

    /// <summary>The phases in order.</summary>
    public IReadOnlyList<Phase> Phases => phases;

    /// <summary>Total time [s].</summary>
    public double Duration => starts[^1];

    /// <summary>
    /// Whether it leaves the plane. Its phases and samples then show only a side view along the world's y, with left and right
    /// as one.
    /// </summary>
    public bool IsInSpace { get; }

    /// <summary>Whole turns of pitch from the first instant to the last, each end counted to its nearest upright.</summary>
    internal int Turns => TurnsOf(phases[^1].Body.Pitch.At(1)) - TurnsOf(phases[0].Body.Pitch.At(0));

    /// <summary>When a phase begins [s].</summary>
    public double StartOf(int phase) => starts[phase];

    /// <summary>The index of the phase that holds a time [s]; a boundary belongs to the later phase.</summary>
    public int PhaseAt(double time)
    {
        int found = Array.BinarySearch(starts, time);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, phases.Length - 1);
    }

    /// <summary>The state at a time [s], which is clamped to the trajectory.</summary>
    public Sample At(double time) => At(PhaseAt(time), time);

    /// <summary>The state in a given phase at a time [s], which is clamped to that phase.</summary>
    public Sample At(int phase, double time) =>
        IsInSpace ? spatial[phase].SampleAt(Progress(phase, time), time) : motions[phase].SampleAt(Progress(phase, time), time);

    /// <summary>The wrench about the centre of mass that the motion needs, in a phase at a time [s].</summary>
    public Wrench WrenchAt(int phase, double time) => motions[phase].WrenchAt(Progress(phase, time));

    /// <summary>The whole turns in an unwrapped pitch [rad].</summary>
    internal static int TurnsOf(double pitch) => (int)Math.Round(pitch / Math.Tau);

    /// <summary>All seven coordinates in a given phase at a time [s], which is clamped to that phase.</summary>
    internal Movement MovementAt(int phase, double time) => motions[phase].At(Progress(phase, time));

    /// <summary>How a foot that is planted in a phase rolls.</summary>
    internal Rolling RollingOf(int phase, Leg leg) => motions[phase].RollingOf(leg);

    /// <summary>The motion of a phase, in a trajectory that <see cref="IsInSpace"/>.</summary>
    internal SpatialMotion InSpace(int phase) => spatial[phase];

    /// <summary>The s in [0, 1] of a phase at a time [s].</summary>
    internal double Progress(int phase, double time) => Math.Clamp((time - starts[phase]) / phases[phase].Duration, 0, 1);
}
