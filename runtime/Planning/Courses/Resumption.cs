namespace Jerboa.Planning.Courses;

/// <summary>
/// Takes a plan up again from a measured stance: a new landing, a new next jump, and the old course from there.
/// </summary>
internal sealed class Resumption(CoursePlanner planner, Plan plan)
{
    private JumpContext Context => planner.Context;

    /// <summary>The landing from a state, with the feet moved onto their footholds; or why there is none.</summary>
    public (Course? Course, string? Reason) Land(StanceState state)
    {
        double within = 0.25 * Context.Length;
        if (!double.IsFinite(state.Pose.Position.Length + state.Pose.Pitch + state.Twist.Velocity.Length + state.Twist.PitchRate))
        {
            return (null, "The measured state is not finite.");
        }

        if (SiteUnder(state.BackFoot, state.FrontFoot, within) is not { } site)
        {
            return (null, "The feet are not both on a foothold, back foot behind front foot.");
        }

        var position = state.Pose.Position + site.Middle - 0.5 * (state.BackFoot + state.FrontFoot);
        var landed = planner.Builder.Resume(site, new(position.X, position.Z, state.Pose.Pitch), state.Twist);
        return (landed, landed is null ? "No landing was found from this state that keeps the robot's limits." : null);
    }

    /// <summary>The old plan's remaining jumps after a landing, or null when they no longer lead to the goal.</summary>
    public Plan? Rejoin(Course landed, int jumpsDone)
    {
        var phases = plan.Trajectory.Phases;
        int[] flights = [.. Enumerable.Range(0, phases.Count).Where(i => phases[i].IsFlight).Skip(jumpsDone)];
        var course = landed;
        for (int i = 0; i < flights.Length && course is not null; i++)
        {
            if (JumpAround(flights[i]) is not var (jump, first))
            {
                return null;
            }

            if (course.Site == course.Site.MovedTo(jump.Push[0]))
            {
                course = planner.Builder.Rejoin(course, jump, phases.Skip(first), jump.To);
                break;
            }

            // Landing exactly where the old plan did leaves all its later jumps valid.
            var task = planner.Task(course.Site, jump.To, i == flights.Length - 1);
            var guess = Guess.Moved(jump, course.Site);
            var next = (task.Goal is null ? planner.Builder.Refiner.Adjust(task with { Pinned = true }, guess) : null)
                ?? planner.Builder.Refiner.Refine(task, guess);
            course = next is null ? null : planner.Builder.Append(course, next);
        }

        return course is not null && planner.Builder.Finish(course) is { } resumed
            ? resumed with { Notes = [.. resumed.Notes, .. flights.Length > 1 ? plan.Notes : []] }
            : null;
    }

    private Site? SiteUnder(Vector2d back, Vector2d front, double within) =>
        planner.Footholds.Near(back, within) is { } a && planner.Footholds.Near(front, within) is { } b
            && b.Point.X - a.Point.X > 0.1 * Context.Robot.BodyLength
            ? new(a, b)
            : null;

    /// <summary>
    /// The jump with this flight and the index of its first phase, if its curves are the refinement's own kind.
    /// </summary>
    private (Jump Jump, int First)? JumpAround(int flight)
    {
        var phases = plan.Trajectory.Phases;
        Phase[] push = Outward(-1), landing = Outward(1);
        Array.Reverse(push);
        return push.Length > 0 && landing.Length > 0 && Swing.Fits(phases[flight])
            && SiteUnder(((Planted)landing[^1].Back).Foot, ((Planted)landing[^1].Front).Foot, 1e-5) is { } to
            ? (new(push, phases[flight], landing, to.MovedTo(landing[^1])), flight - push.Length)
            : null;

        Phase[] Outward(int step) => At(flight + step) is not { } near ? []
            : Push.FitsDouble(near) ? [near]
            : Push.FitsSingle(near) && At(flight + 2 * step) is { } far && Push.FitsDouble(far) ? [near, far]
            : [];

        Phase? At(int index) => phases.ElementAtOrDefault(index);
    }
}
