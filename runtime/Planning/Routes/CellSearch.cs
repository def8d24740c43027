using Jerboa.Planning.Program;

namespace Jerboa.Planning.Routes;

/// <summary>
/// The paper's mixed-integer program over the cells, on one jump of a route. It needs no guess, so it can give one.
/// </summary>
internal static class CellSearch
{
    /// <summary>A limit on work, not time, so that the same input gives the same plan.</summary>
    private static readonly MixedIntegerSolver Solver = MixedIntegerSolver.TreeWithin(3000);

    /// <summary>The arc of a solution that lands near the task's site; none when the cells hold no such jump.</summary>
    public static IEnumerable<Arc> Arcs(Artifact artifact, JumpContext context, JumpTask task, Deadline deadline)
    {
        double from = task.From.Middle.X, to = task.To.Middle.X, body = context.Robot.BodyLength;
        var jump = new Scenario
        {
            Terrain = new(context.Terrain.Between(Math.Min(from, to) - 2 * body, Math.Max(from, to) + 2 * body).ToArray()),
            StartX = from,
            Goal = new(to - body / 2, to + body / 2),
            Jumps = 1,
            Objective = Objective.Feasible,
        };
        if (PaperPlanner.Solve(artifact, jump, Solver, deadline).Plan?.Trajectory.Phases is [var push, .., var flight])
        {
            var takeOff = new Stroke { Crouch = push.Body.At(0), Release = flight.Body.At(0) };
            var landing = new Stroke { Crouch = task.To.ToWorld(new(0, context.StandingHeight, 0)), Release = flight.Body.At(1) };
            yield return new(Strain: 0, flight.Duration, takeOff, landing);
        }
    }
}
