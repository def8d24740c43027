namespace Jerboa;

/// <summary>A scenario in space as a planar one, along the start's heading and in the start's frame.</summary>
internal static class StraightSection
{
    /// <summary>Half the length [m] of the ground that stands for a section which has not been cut for a robot.</summary>
    private const double Stub = 0.01;

    /// <summary>Only the height under the start, which is no foothold.</summary>
    public static Scenario Under(ScenarioSpace space)
    {
        double height = space.Ground.At(space.Start.X, space.Start.Y)?.HeightAt(space.Start.X, space.Start.Y) ?? 0;
        var ground = new Segment(new(-Stub, height), new(Stub, height), Foothold: false);
        return new() { Terrain = new([ground]), StartX = 0, Goal = default, Space = space };
    }
}
