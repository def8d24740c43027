namespace Jerboa;

/// <summary>What a plan should be best at.</summary>
public enum Objective
{
    /// <summary>Least squared wrench.</summary>
    Effort,

    /// <summary>Any plan.</summary>
    Feasible,

    /// <summary>Land toward the far end of the goal.</summary>
    Farthest,

    /// <summary>Least squared distance to the middle of the goal.</summary>
    Target,

    /// <summary>Least time.</summary>
    Fastest,
}

/// <summary>A terrain, and where on it the midpoint of the feet starts and ends.</summary>
public sealed partial record Scenario
{
    /// <summary>The ground.</summary>
    public required Terrain Terrain { get; init; }

    /// <summary>World x of the midpoint of the feet at the start [m].</summary>
    public required double StartX { get; init; }

    /// <summary>World x that the midpoint of the feet must end in [m].</summary>
    public required Interval Goal { get; init; }

    /// <summary>The number of jumps; the planner chooses when null.</summary>
    public int? Jumps { get; init; }

    /// <summary>Duration of the stance before each take-off [s]; the planner chooses when null.</summary>
    public double? StanceTime { get; init; }

    /// <summary>What to optimise.</summary>
    public Objective Objective { get; init; }

    /// <summary>Whole turns of pitch from the first instant to the last: -1 is one backflip.</summary>
    public int Flips { get; init; }

    /// <summary>A height [m, world] that the point midway between the hips must reach, if any.</summary>
    public double? Apex { get; init; }

    /// <summary>
    /// Given for a scenario in space. The terrain, the start and the goal above are then a section along the start's heading,
    /// in the frame of the start. A planar plan for such a scenario is in that frame too.
    /// </summary>
    internal ScenarioSpace? Space { get; init; }

    /// <summary>The end of the goal farther from the start [m].</summary>
    internal double FarEnd => Goal.Middle >= StartX ? Goal.Max : Goal.Min;
}
