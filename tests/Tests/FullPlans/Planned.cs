using Jerboa.Checking;
using Jerboa.Planning;
using Jerboa.Planning.Courses;
using Jerboa.Planning.Tasks;

namespace Jerboa.Tests.FullPlans;

/// <summary>Plans with the committed artifacts, and reads plans as a user would.</summary>
internal static class Planned
{
    public static Artifact Ding { get; } = Artifact.Load(Checkout.ArtifactFile("ding2020"));

    public static Artifact Go2 { get; } = Artifact.Load(Checkout.ArtifactFile("go2"));

    public static Artifact A1 { get; } = Artifact.Load(Checkout.ArtifactFile("a1-massless"));

    public static Scenario Named(string name) => Scenario.Load(Checkout.ScenarioFile("ding2020", name));

    /// <summary>A plan that exists, says that it is verified, and is.</summary>
    public static Plan Verified(Scenario scenario, Artifact? artifact = null, PlannerOptions? options = null)
    {
        var result = new Planner(artifact ?? Ding, options).Plan(scenario);
        Assert.That(result.Status, Is.EqualTo(PlanStatus.Feasible), result.Reason);
        return Holds(result.Plan);
    }

    /// <summary>The search alone, which explains no failure. Without the program, it has no cells.</summary>
    public static CoursePlanner PlannerOf(Artifact artifact, Scenario scenario, bool withProgram = true, bool mayRun = true)
    {
        var offline = OfflineData.Of(artifact) with { Artifact = withProgram ? artifact : null };
        return new(offline, CourseFrame.AtStart(scenario), Reserve.Default, new(TimeSpan.MaxValue, default)) { MayRun = mayRun };
    }

    public static Plan Holds(Plan? plan)
    {
        Assert.That(plan, Has.Property(nameof(Plan.Verified)).True);
        Assert.That(Checker.Check(plan!).Margins.Where(margin => !margin.Holds), Is.Empty);
        return plan!;
    }

    public static double Margin(this Plan plan, string rule) =>
        Checker.Check(plan).Margins.Single(margin => margin.Rule == rule).Value;

    /// <summary>The midpoint of the feet at the end [m].</summary>
    public static double End(this Plan plan)
    {
        var last = plan.Trajectory.At(plan.Trajectory.Duration);
        return (plan.Robot.Foot(Leg.Back, last).X + plan.Robot.Foot(Leg.Front, last).X) / 2;
    }

    public static int SingleStances(this Plan plan) =>
        plan.Trajectory.Phases.Count(phase => phase.Back is Planted != phase.Front is Planted);
}
