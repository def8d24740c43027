using Jerboa.Checking;

namespace Jerboa.Planning.Courses;

/// <summary>Extends courses, and turns them into plans. Nothing leaves it that the checker has not passed.</summary>
/// <param name="context">Robot, ground and reserve.</param>
/// <param name="scenario">The task.</param>
/// <param name="artifactHash">For the plan's record.</param>
/// <param name="deadline">When to give up.</param>
internal sealed class CourseBuilder(JumpContext context, Scenario scenario, string artifactHash, Deadline deadline)
{
    private bool resumed;

    public JumpRefiner Refiner { get; } = new(context, scenario.Objective, deadline);

    /// <summary>A course that brings a measured state to rest where it stands.</summary>
    public Course? Resume(Site site, Pose pose, Twist twist)
    {
        resumed = true;
        return Begin(site, Refiner.Settle(site, new(pose, twist, null)));
    }

    /// <summary>A course that only stands at the start.</summary>
    public Course? Stand(Course start)
    {
        var site = start.Site;
        if (start.Standing is { } given)
        {
            return Begin(site, Refiner.Settle(site, new(given, default, given)));
        }

        double tall = context.LegLength.Max - 0.15 * context.LegLength.Width;
        foreach (double height in (ReadOnlySpan<double>)[context.StandingHeight, tall])
        {
            var pose = new Pose(site.Middle.X, site.Middle.Z + height, site.Pitch);
            if (Refiner.Settle(site, new(pose, default, null))?.Phases[0].Body.At(1) is { } rest
                && Stand(start with { Standing = rest }) is { } course)
            {
                return course;
            }
        }

        return null;
    }

    /// <summary>Adds a jump, after a shift from the last resting pose into its crouch.</summary>
    public Course? Append(Course course, Jump jump) =>
        Shift(course, jump) is { } shift && Integration.Of(context, jump.Stages) is { } phases
            ? Checked(new(course, [.. shift.Phases, .. phases], jump.To, Math.Max(shift.Spent, jump.Spent)))
            : null;

    /// <summary>
    /// Adds the rest of an earlier plan, from a jump that starts on the same feet. <see cref="Finish"/> checks it.
    /// </summary>
    public Course? Rejoin(Course course, Jump jump, IEnumerable<Phase> rest, Site end) => Shift(course, jump) is { } shift
        ? new(course, [.. shift.Phases, .. rest], end, shift.Spent) { IsInherited = true }
        : null;

    /// <summary>The verified plan, or null when the checker refuses the whole.</summary>
    public Plan? Finish(Course course)
    {
        var links = course.Links();
        var plan = PlanOf(scenario, links.SelectMany(link => link.Phases), resumed);
        return Passes(
            plan) ? plan with { Verified = true, Notes = [.. links.SelectMany(link => Remarks.On(context, link))] } : null;
    }

    private Course? Begin(Site site, Motion? motion) =>
        motion is null ? null : Checked(new(null, motion.Phases, site, motion.Spent));

    private Motion? Shift(Course course, Jump jump) =>
        course.Rest is { } rest ? Refiner.Settle(course.Site, new(rest, default, jump.Crouch)) : new([], 0);

    private Course? Checked(Course link)
    {
        var alone = scenario with { Goal = new(link.Site.Middle.X - 1, link.Site.Middle.X + 1), Jumps = null };
        return Passes(PlanOf(alone, link.Phases, resumed: true)) ? link : null;
    }

    private bool Passes(Plan plan) => Checker.PassesUnless(plan, () => deadline.Passed);

    private Plan PlanOf(Scenario task, IEnumerable<Phase> phases, bool resumed) => new()
    {
        Robot = context.Robot,
        Scenario = task,
        ArtifactHash = artifactHash,
        Formulation = Formulation.Full,
        Trajectory = new(context.Robot, phases),
        Reserve = context.Reserve,
        Resumed = resumed,
    };
}
