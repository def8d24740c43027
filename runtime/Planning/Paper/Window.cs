using Jerboa.Planning.Program;

namespace Jerboa.Planning.Paper;

/// <summary>The jumps of a plan that one program holds: all of them, or a few in a row.</summary>
/// <param name="From">The state in which its first stance begins; null at the start of the plan, which is at rest.</param>
/// <param name="Footholds">The candidates for each stance, and for the touch-down after the last.</param>
/// <param name="EndsPlan">Whether that touch-down is the plan's last.</param>
/// <param name="Cells">The cells that its stances may use.</param>
/// <param name="StanceTime">[s]</param>
internal sealed record Window(TouchDownState? From, Foothold[][] Footholds, bool EndsPlan, CellRegions Cells, double StanceTime);
