using Jerboa.Checking;

namespace Jerboa.Tests.Checking;

/// <summary>Ways to change one thing in a plan, and to see what that breaks.</summary>
internal static class PlanEdits
{
    public static IEnumerable<string> BrokenRules(this Plan plan) =>
        Checker.Check(plan).Margins.Where(margin => !margin.Holds).Select(margin => margin.Rule);

    public static void AssertRefusedBy(this Plan plan, string rule)
    {
        var report = Checker.Check(plan);
        Assert.That(report.Margins.Where(margin => !margin.Holds).Select(margin => margin.Rule), Does.Contain(rule));
        Assert.That(report.Passed || Checker.Passes(plan), Is.False);
    }

    public static Plan WithPhases(this Plan plan, IEnumerable<Phase> phases) =>
        plan with { Trajectory = new(plan.Robot, phases) };

    public static Plan WithRobot(this Plan plan, Func<Robot, Robot> edit) =>
        (plan with { Robot = edit(plan.Robot) }).WithPhases(plan.Trajectory.Phases);

    public static Plan WithPhase(this Plan plan, int index, Func<Phase, Phase> edit) =>
        plan.WithPhases(plan.Trajectory.Phases.Select((phase, i) => i == index ? edit(phase) : phase));

    public static Plan WithBody(this Plan plan, int index, Func<BodyPath, BodyPath> edit) =>
        plan.WithPhase(index, phase => phase with { Body = edit(phase.Body) });

    public static Plan WithBack<T>(this Plan plan, int index, Func<T, LegMotion> edit)
        where T : LegMotion => plan.WithPhase(index, phase => phase with { Back = edit((T)phase.Back) });

    public static Plan WithBuild(this Plan plan, Func<Body, Body> edit) => plan.WithRobot(robot => robot.With(edit(robot.Body!)));

    public static Plan WithBackLeg(this Plan plan, Func<LegModel, LegModel> edit) =>
        plan.WithBuild(body => body with { Legs = body.Legs with { Back = edit(body.Legs.Back) } });

    public static Plan WithTerrain(this Plan plan, params IEnumerable<Segment> segments) =>
        plan with { Scenario = plan.Scenario with { Terrain = new(segments) } };

    /// <summary>Level ground with a post that is no foothold.</summary>
    public static Plan WithPost(this Plan plan, double x, double width, double height) => plan.WithTerrain(
        new(new(-1, 0), new(x, 0)), new(new(x, height), new(x + width, height), Foothold: false),
        new(new(x + width, 0), new(2, 0)));

    /// <summary>The plan with one phase cut in two at a share of its duration: the same motion.</summary>
    public static Plan Cut(this Plan plan, int index, double share) => plan.WithPhases(plan.Trajectory.Phases.SelectMany(
        (phase, i) => i == index ? [Slice(phase, 0, share), Slice(phase, share, 1)] : (Phase[])[phase]));

    public static Phase Slice(Phase phase, double start, double end)
    {
        return new(phase.Duration * (end - start),
            new(Of(phase.Body.X), Of(phase.Body.Z), Of(phase.Body.Pitch)), Leg(phase.Back), Leg(phase.Front));

        Bezier Of(Bezier curve) => curve.Slice(start, end);

        LegMotion Leg(LegMotion motion) => motion is Planted foot
            ? new Planted(foot.Foot, Of(foot.ForceX), Of(foot.ForceZ))
            {
                Joints = foot.Joints is var (hip, knee) ? new(Of(hip), Of(knee)) : null,
                Impulse = start == 0 ? foot.Impulse : default,
            }
            : new Swinging(Of(((Swinging)motion).Hip), Of(((Swinging)motion).Knee));
    }

    public static Bezier RandomCurve(Random random, double size, int mostPoints = 8) =>
        new([.. Enumerable.Range(0, random.Next(1, mostPoints + 1)).Select(_ => size * (2 * random.NextDouble() - 1))]);

    /// <summary>From a line piece to the tops and walls of the ground.</summary>
    public static double DistanceFromGround(this Plan plan, Vector2d a, Vector2d b) => plan.Scenario.Terrain.Segments.Min(top =>
        Math.Min(Pieces.Distance(a, b, top.From, top.To), Math.Min(
            Pieces.Distance(a, b, top.From, top.From with { Z = -9 }), Pieces.Distance(a, b, top.To, top.To with { Z = -9 }))));

    /// <summary>Zero, with its first two derivatives, at both ends, and this high in the middle.</summary>
    public static Bezier Bump(double height) => new(0, 0, 0, 3.2 * height, 0, 0, 0);
}
