using Jerboa.Planning;
using static Jerboa.Support.Yards;

namespace Jerboa.Tests.FullPlans;

/// <summary>Whole plans for scenarios in space, and the answers where there is none.</summary>
public class SpatialPlannerTests
{
    private static readonly SpatialModel Model = SpatialModel.Of(Planned.Go2.Robot);

    [TestCase("sidestep")]
    [TestCase("quarter-turn")]
    [TestCase("diagonal-gap")]
    [TestCase("side-slope")]
    public void OneJumpFromTheProgramKeepsItsReserveAndEndsInTheGoal(string name)
    {
        var result = new Planner(Planned.Go2).Plan(Named(name));
        var plan = Planned.Holds(result.Plan);
        Assert.That((plan.Trajectory.IsInSpace, plan.Jumps, result.JumpsFromProgram), Is.EqualTo((true, 1, 1)));
        Assert.That(plan.Notes, Is.Empty);
        Assert.That(plan.Scenario.Space!.Goal.Contains(EndOf(plan)));
    }

    [Test]
    public void AJumpToTheRightIsTheMirrorImageOfOneToTheLeft()
    {
        var left = Named("sidestep");
        var goal = left.Space!.Goal with { Y = new(-left.Space.Goal.Y!.Value.Max, -left.Space.Goal.Y.Value.Min) };
        var one = Planned.Verified(left, Planned.Go2).Trajectory;
        var other = Planned.Verified(left with { Space = left.Space with { Goal = goal } }, Planned.Go2).Trajectory;
        Assert.That(
            other.Phases.Select(phase => phase.Duration), Is.EqualTo(one.Phases.Select(phase => phase.Duration)).Within(2e-3));
        for (int phase = 0; phase < one.Phases.Count; phase++)
        {
            Xyz own = one.InSpace(phase).At(0.5).Posture.Position, mirrored = other.InSpace(phase).At(0.5).Posture.Position;
            Assert.That((own - mirrored with { Y = -mirrored.Y }).Length, Is.LessThan(2e-3), $"phase {phase}");
        }
    }

    [Test]
    public void TheSecondCoreChangesNothing()
    {
        var alone = Planned.Verified(Named("side-box"), Planned.Go2, new() { UseSecondCore = false }).Trajectory;
        var helped = Planned.Verified(Named("side-box"), Planned.Go2).Trajectory;
        Assert.That(helped.Phases.Select(phase => phase.Duration), Is.EqualTo(alone.Phases.Select(phase => phase.Duration)));
    }

    /// <summary>A shift begins and ends with the loads of the rests at its ends.</summary>
    [TestCase(1)]
    [TestCase(2)]
    public void EveryFootBearsALoadAtEveryRestOnTiltedStones(int seed)
    {
        var plan = Planned.Verified(Stones.Course(seed, tilt: 0.15), Planned.Go2);
        var phases = plan.Trajectory.Phases.Select(phase => phase.Spatial!).ToList();
        var shifts = phases.Where((_, index) => index == 0 || (index > 1 && phases[index - 2].IsFlight));
        var loads = from shift in shifts from foot in shift.Feet from s in (double[])[0, 1] select foot!.Force.At(s).Z;
        Assert.That(loads.Min() / plan.Robot.Weight, Is.GreaterThan(0.07));
    }

    [TestCase(0)]
    [TestCase(2)]
    [TestCase(-0.9)]
    public void AStraightCourseIsPlanarOnAnyHeading(double yaw)
    {
        var start = new Placement(3, -2, yaw);
        Xyz far = start.ToWorld(new(1.15, 0, 0)), end = start.ToWorld(new(1.05, 0, 0));
        Platform[] banks = [Slab(start.X, start.Y, 0, 0.7, 1.2, yaw), Slab(far.X, far.Y, 0, 1.2, 1.2, yaw)];
        var plan = Planned.Verified(StraightSection.Under(new(new(banks), start, Goal(end.X, end.Y))), Planned.Go2);
        Assert.That(plan.Trajectory.IsInSpace, Is.False);
    }

    [Test]
    public void APlanarRobotIsToldWhatItLacks()
    {
        var result = new Planner(Planned.Ding).Plan(Named("sidestep"));
        Assert.That(result.Status, Is.EqualTo(PlanStatus.NoPlan));
        Assert.That(result.Reason, Does.Contain("ding2020 has no abduction joints"));
    }

    [Test]
    public void NoRouteNamesTheNearestPlace()
    {
        Platform[] islands = [Slab(0, 0, 0, 1.2, 1.2), Slab(4, 2, 0, 1, 1)];
        var result = new Planner(Planned.Go2).Plan(StraightSection.Under(new(new(islands), default, Goal(4, 2))));
        Assert.That(result.Status, Is.EqualTo(PlanStatus.NoPlan));
        Assert.That(result.Reason, Does.Match(@"no route.*the robot can reach is x = 0\.[234]\d, y = 0\.[234]\d m"));
    }

    [Test]
    public void AHopelessSearchOfAWideFloorGivesUp()
    {
        var result = new Planner(Planned.Go2, new() { TimeLimit = TimeSpan.FromMinutes(10) }).Plan(Hopeless(side: 100));
        Assert.That((result.Status, result.Nodes < 20_000), Is.EqualTo((PlanStatus.NoPlan, true)));
        Assert.That(result.Reason, Does.Contain("gave up"));
    }

    [TestCase(0.05, 0, 0.05)]
    [TestCase(-0.01, 0.04, -0.05)]
    public void ALandingOffThePlanRejoinsItsRoute(double x, double y, double turn)
    {
        var plan = SharedPlans.Of("go2/space/oblique-box");
        var rest = RestAfterFirstJump(plan);
        rest.Position += new Xyz(x, y, 0);
        rest[SpatialCoordinates.Heading] += turn;
        var again = Planned.Holds(Replan(plan, rest).Plan);
        Assert.That(again.Jumps, Is.EqualTo(plan.Jumps - 1).And.Positive);
        Assert.That((again.Trajectory.InSpace(0).At(0).Posture.Position - rest.Position).Length, Is.LessThan(1e-3));
        Assert.That(EndOf(again).DistanceTo(EndOf(plan)), Is.LessThan(5e-3));
    }

    [Test]
    public void ALandingFarOffThePlanGetsANewRoute()
    {
        var plan = SharedPlans.Of("go2/space/sidestep");
        var rest = RestAfterFirstJump(plan);
        rest.Position += new Xyz(0.4, -0.3, 0);
        Assert.That(plan.Scenario.Space!.Goal.Contains(EndOf(Planned.Holds(Replan(plan, rest).Plan))));
        rest.Position += new Xyz(5, 0, 0);
        Assert.That(Replan(plan, rest).Reason, Does.Contain("no foothold"));
    }

    private static Scenario Named(string name) => Scenario.Load(Checkout.ScenarioFile("go2", $"space/{name}"));

    private static SpatialCoordinates RestAfterFirstJump(Plan plan) =>
        plan.Trajectory.InSpace(1 + plan.Trajectory.Phases.TakeWhile(phase => !phase.Spatial!.IsFlight).Count()).At(1).Posture;

    private static ReplanResult Replan(Plan plan, SpatialCoordinates rest) =>
        new Replanner(Planned.Go2).Replan(plan, 1, new() { Posture = new(rest) }, TimeSpan.FromMinutes(10));

    /// <summary>The middle of the feet, and the torso's heading.</summary>
    private static Placement EndOf(Plan plan)
    {
        var posture = plan.Trajectory.InSpace(plan.Trajectory.Phases.Count - 1).At(1).Posture;
        var body = new SpatialBody(Model, posture);
        var middle = posture.Position + 0.25 * (body[0].Foot + body[1].Foot + body[2].Foot + body[3].Foot);
        return new(middle.X, middle.Y, posture.Angles.Heading);
    }
}
