using Jerboa.Planning.Program;

namespace Jerboa.Planning.Paper;

/// <summary>A place to land near.</summary>
/// <param name="Foothold">An index into <see cref="FootholdSet.Goals"/> or <see cref="FootholdSet.All"/>.</param>
/// <param name="InGoal">Whether it is the former.</param>
/// <param name="At">The midpoint of the feet, from the start [m].</param>
internal sealed record Stop(int Foothold, bool InGoal, Vector2d At)
{
    public Foothold In(FootholdSet footholds) => InGoal ? footholds.Goals[Foothold] : footholds.All[Foothold];

    /// <summary>The part of its foothold within a distance along x [m].</summary>
    public Foothold Around(FootholdSet footholds, double distance) =>
        In(footholds).Inside(new(At.X - distance, At.X + distance), 0)!;
}
