namespace Jerboa;

/// <summary>The model that a plan was made in.</summary>
public enum Formulation
{
    /// <summary>Exact physics at every instant, ending at rest.</summary>
    Full,

    /// <summary>The paper's relaxed program: it holds only at its nodes, and ends at the last touch-down.</summary>
    Paper,
}

/// <summary>What a plan leaves unused, for the controller.</summary>
/// <param name="Torque">Share of each torque limit, and of each speed limit.</param>
/// <param name="Friction">Share of the friction coefficient.</param>
/// <param name="Clearance">Distance from the terrain of every link but a landing, standing or lifting shank [m].</param>
public readonly record struct Reserve(double Torque, double Friction, double Clearance)
{
    /// <summary>15% of torque and of friction, and 1 cm.</summary>
    public static Reserve Default => new(Torque: 0.15, Friction: 0.15, Clearance: 0.01);
}

/// <summary>A trajectory with all that is needed to check, run and show it.</summary>
public sealed partial record Plan
{
    /// <summary>The robot that it was made for.</summary>
    public required Robot Robot { get; init; }

    /// <summary>The task.</summary>
    public required Scenario Scenario { get; init; }

    /// <summary>The checksum of the artifact that it came from.</summary>
    public required string ArtifactHash { get; init; }

    /// <summary>The model that it was made in.</summary>
    public required Formulation Formulation { get; init; }

    /// <summary>The motion.</summary>
    public required Trajectory Trajectory { get; init; }

    /// <summary>Whether the checker passed it when it was made. Nothing that moves a motor relies on this flag.</summary>
    public bool Verified { get; init; }

    /// <summary>Whether it takes over from a measured state along the course, instead of rest at the scenario's start.</summary>
    /// <remarks>Its scenario then holds only the flips and the apex that remain to be made.</remarks>
    public bool Resumed { get; init; }

    /// <summary>The reserve that was asked for.</summary>
    public Reserve Reserve { get; init; }

    /// <summary>What the user should know, such as where the reserve was spent.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The number of flights. Each flight is one phase.</summary>
    public int Jumps => Trajectory.Phases.Count(phase => phase.IsFlight);

    /// <summary>The frame of a planar plan whose scenario is in space; else null.</summary>
    internal Placement? Section => Trajectory.IsInSpace ? null : Scenario.Space?.Start;

    /// <summary>
    /// The task of a plan that takes over after some flights: the flips that they leave, and the apex unless they reached it.
    /// </summary>
    internal Scenario TaskAfter(int jumpsDone)
    {
        // The apex is looked for at this many instants of each phase, and counts as reached to within this height [m].
        const int Samples = 128;
        const double SamplingError = 1e-3;
        var phases = Trajectory.Phases;
        int past = Enumerable.Range(1, phases.Count).Where(end => phases[end - 1].IsFlight).Take(jumpsDone).LastOrDefault();
        if (past == 0)
        {
            return Scenario with { Jumps = null };
        }

        var done = new Trajectory(Robot, phases.Take(past));
        bool reached = Scenario.Apex is { } apex && done.Phases.Any(
            phase => Enumerable.Range(0, Samples + 1).Any(i => phase.Body.Z.At((double)i / Samples) >= apex - SamplingError));
        return Scenario with { Jumps = null, Flips = Scenario.Flips - done.Turns, Apex = reached ? null : Scenario.Apex };
    }
}
