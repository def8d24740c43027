using Jerboa.Checking;
using static Jerboa.SpatialCoordinates;
using static Jerboa.Support.BodyHop;
using static Jerboa.Tests.Checking.PlanEdits;
using static Jerboa.Tests.Checking.SpatialEdits;

namespace Jerboa.Tests.Checking;

/// <summary>For each rule, a valid plan in space is broken in that way, on one side where it can be, and refused.</summary>
public class SpatialRuleTests
{
    private const int FrontLeft = 1, BackRight = 2;

    private static readonly Plan Planar = Go2.Plan(), Valid = Lifted.Of(Planar);

    private static readonly int Abduction = JointOf(BackRight, 0), Hip = JointOf(BackRight, 1), Knee = JointOf(BackRight, 2);

    /// <summary>Where the back right foot touches at the start [m]. It rolls back as the robot crouches.</summary>
    private static readonly Xyz Foot = Valid.SpatialPhase(Crouch).Feet[BackRight]!.Contact;

    private static readonly Interval Wide = new(-2, 2);

    private static readonly (string Rule, string How, Func<Plan, Plan> Break)[] Faults =
    [
        ("plan form", "a planar scenario", plan => plan with { Scenario = Planar.Scenario }),
        ("plan form", "a planar phase", plan => plan.WithPhase(Flight, _ => Planar.Trajectory.Phases[Flight])),
        ("plan form", "three feet", plan => plan.WithFoot(Push, BackRight, _ => null)),
        ("friction", "ice under one foot", plan => plan.WithPlatform(new(Level(Near(Foot.X), Near(Foot.Y))) { Friction = 0.01 })),
        ("friction", "ice that a foot rolls onto", plan => Split(plan, Foot.X - 0.004, gap: 0, friction: 0.01)),
        ("friction", "a sideways push", plan => plan.WithFoot(
            Crouch, BackRight, foot => foot with { Force = foot.Force with { Y = Bump(60) } })),
        ("impulse friction", "a sideways kick",
            plan => plan.WithFoot(Landing, BackRight, foot => foot with { Impulse = new(0, 0.8, 1) })),
        ("hip torque", "a weak motor",
            plan => plan.WithBackLeg(leg => leg with { Hip = leg.Hip with { Motor = MotorCurve.Flat(1, 30) } })),
        ("knee torque", "past the corner", plan => plan.WithBackLeg(
            leg => leg with { Knee = leg.Knee with { Motor = leg.Knee.Motor with { CornerSpeed = 2, Speed = 12 } } })),
        ("abduction torque", "a fast swing", plan => plan.Plus(Flight, Abduction, Bump(2))),
        ("hip speed", "in flight", plan => plan.Plus(Flight, Hip, Bump(6))),
        ("knee speed", "in flight", plan => plan.Plus(Flight, Knee, Bump(-4))),
        ("abduction speed", "in flight", plan => plan.Plus(Flight, Abduction, Bump(6))),
        ("power", "a small battery", plan => plan.WithBuild(body => body with { PowerLimit = 100 })),
        ("hip range", "in flight", plan => plan.Plus(Flight, Hip, Bump(-2))),
        ("knee range", "in flight", plan => plan.Plus(Flight, Knee, Bump(-1.5))),
        ("abduction range", "a right leg past the mirrored stop", plan => Splayed(plan, BackRight, -0.2)),
        ("leg length", "too short", plan => plan.WithRobot(robot => robot with { LegLength = new(0.25, 0.39) })),
        ("knee direction", "in flight", plan => plan.Plus(Flight, Knee, Bump(3))),
        ("torso clearance", "a post under the head", plan => WithPost(plan, 0.28, 0, 0.15)),
        ("torso clearance", "a wall beside a hip's motor", plan => WithPost(plan, Foot.X, -0.17, 1)),
        ("thigh clearance", "a post behind the knee", plan => WithPost(plan, -0.4, Foot.Y, 0.15)),
        ("shank clearance", "a post under the shank", plan => WithPost(plan, -0.265, Foot.Y, 0.08)),
        ("foot clearance", "a wall beside a planted foot", plan => WithPost(plan, Foot.X, Foot.Y - 0.022, 0.03)),
        ("foot clearance", "it lifts off into the ground", plan => plan.Plus(Flight, Knee, new(0, 0, 1.5, 0, 0, 0, 0))),
        ("self clearance", "left and right legs cross", plan => plan.Plus(Flight, Abduction, Bump(1))),
        ("foothold", "ground 0.1 mm too low", plan => plan.WithPlatforms(new Platform(Level(Wide, Wide, -1e-4)))),
        ("foothold", "forbidden ground", plan => plan.WithPlatforms(new Platform(Level(Wide, Wide)) { Foothold = false })),
        ("foothold", "no ground on the right", plan => plan.WithPlatforms(new Platform(Level(Wide, new(Foot.Y + 1e-4, 2))))),
        ("foothold", "it rolls over a crack", plan => Split(plan, Foot.X - 0.004, gap: 1e-4, friction: null)),
        ("foothold", "another normal",
            plan => plan.WithFoot(Push, BackRight, foot => foot with { Normal = new Xyz(0, 1e-4, 1).Unit() })),
        ("rolling", "a sideways slip", plan => plan.Plus(Crouch, Y, Bump(2e-5))),
        ("rolling", "a lift", plan => plan.Plus(Crouch, Z, Bump(2e-5))),
        ("rolling", "the next phase's foot where the first began",
            plan => plan.WithFoot(Push, BackRight, foot => foot with { Contact = Foot })),
        ("rolling", "slips that add up over phases", plan => plan
            .Plus(Crouch, Y, new(0, 0, 7e-6, 7e-6)).Plus(Push, Y, new(7e-6, 7e-6, 14e-6, 14e-6))
            .WithFoot(Push, BackRight, foot => foot with { Contact = foot.Contact + new Xyz(0, 7e-6, 0) })),
        ("force dynamics", "a sideways drift in flight", plan => plan.Plus(Flight, Y, Bump(1e-4))),
        ("moment dynamics", "a turn in flight", plan => plan.Plus(Flight, Heading, Bump(1e-3))),
        ("moment dynamics", "a load to one side", plan => plan.WithBuild(
            body => body with { Torso = body.Torso with { Centre = body.Torso.Centre + new Xyz(0, 1e-3, 0) } })),
        ("velocity drift", "a sideways kick at take-off", plan => plan.Plus(Flight, Y, new(0, 1e-3, 0, 0))),
        ("pitch rate drift", "a spin from nothing at take-off", plan => plan.Plus(Flight, Heading, new(0, 1e-2, 0, 0))),
        ("position drift", "a step to the left", plan => plan.Plus(Flight, Y, new(1e-4))),
        ("pitch drift", "a step of roll", plan => plan.Plus(Flight, Roll, new(1e-3))),
        ("pitch drift", "a step of heading", plan => plan.Plus(Flight, Heading, new(1e-3))),
        ("joint continuity", "between stances", plan => plan.Plus(Push, Abduction, new(1e-5))),
        ("rate continuity", "at lift-off", plan => plan.Plus(Flight, Abduction, new(0, 1e-3, 0, 0))),
        ("impact", "nothing holds the abduction joint",
            plan => plan.WithFoot(Landing, BackRight, foot => foot with { Impulse = foot.Impulse with { Y = 0 } })),
        ("impact", "with no touch-down", plan => plan.WithFoot(Push, FrontLeft, foot => foot with { Impulse = new(0, 0, 0.1) })),
        ("impact", "at the start", plan => plan.WithFoot(Crouch, FrontLeft, foot => foot with { Impulse = new(0, 0, 0.1) })),
        ("phase duration", "shorter than a tick", _ => Lifted.Of(Planar.Cut(Crouch, 5e-4))),
        ("feet down", "it ends in the air", plan => plan.WithPhases(plan.Trajectory.Phases.Take(Landing))),
        ("rest", "it still turns", plan => plan.Plus(Landing, Heading, new(0, 0, 1e-3, 0))),
        ("rest", "a joint still moves", plan => plan.Plus(Landing, Abduction, new(0, 0, 1e-3, 0))),
        ("balance", "a sideways push",
            plan => plan.WithFoot(Crouch, FrontLeft, foot => foot with { Force = foot.Force with { Y = new(1.0) } })),
        ("balance", "a joint still accelerates", plan => plan.Plus(Landing, Abduction, new(0, 0, 0, 0.05, 0, 0))),
        ("start", "a millimetre to the left", plan => plan.WithSpace(space => space with { Start = new(0, 1e-3, 0) })),
        ("start heading", "2 mrad off", plan => plan.WithSpace(space => space with { Start = new(0, 0, 2e-3) })),
        ("apex", "too high", plan => plan with { Scenario = plan.Scenario with { Apex = 2 } }),
        ("flips", "one is missing", plan => plan with { Scenario = plan.Scenario with { Flips = -1 } }),
        ("goal", "beside it", plan => plan.WithSpace(space => space with { Goal = space.Goal with { Y = new(0.001, 1) } })),
        ("goal heading", "not turned", plan =>
            plan.WithSpace(space => space with { Goal = space.Goal with { Yaw = new(1, 2) } })),
    ];

    internal static IEnumerable<string> RulesBroken => Faults.Select(fault => fault.Rule).Distinct();

    private static IEnumerable<TestCaseData> Cases => Faults.Select(fault => new TestCaseData(fault.Rule, fault.How));

    [TestCaseSource(nameof(Cases))]
    public void ABrokenRuleIsRefusedByName(string rule, string how) =>
        Faults.Single(fault => (fault.Rule, fault.How) == (rule, how)).Break(Valid).AssertRefusedBy(rule);

    [Test]
    public void TheValidPlanPassesEveryRuleAndEveryRuleHasAFault()
    {
        var asking = Valid.WithBuild(body => body with { PowerLimit = 1e4 }) with { Scenario = Valid.Scenario with { Apex = 0 } };
        var report = Checker.Check(asking);
        Assert.That(report.Margins.Where(margin => !margin.Holds), Is.Empty);
        Assert.That(report.Margins.Select(margin => margin.Rule).Concat(["plan form", "flips"]), Is.EquivalentTo(RulesBroken));
    }

    [TestCase(FrontLeft, 0.2, "front left")]
    [TestCase(BackRight, -0.2, "back right")]
    public void AMarginNamesItsLimb(int foot, double angle, string limb)
    {
        var margin = Checker.Check(Splayed(Valid, foot, angle)).Margins.Single(each => each.Rule == "abduction range");
        Assert.That(margin.LegText, Is.EqualTo(limb));
        Assert.That(margin.Value, Is.EqualTo(-0.1).Within(1e-4));
    }

    [Test]
    public void AFootMayRollAcrossASeamOrAlongOneAndPassIceThatItNeverTouches()
    {
        Assert.That(Split(Valid, Foot.X - 0.004, gap: 0, friction: null).BrokenRules(), Is.Empty);
        Platform right = new(Level(Wide, new(-2, Foot.Y))), left = new(Level(Wide, new(Foot.Y, 2)));
        Assert.That(Valid.WithPlatforms(right, left).BrokenRules(), Is.Empty);
        Assert.That(Valid.WithPlatform(new(Level(Wide, new(-2, Foot.Y - 1e-4))) { Friction = 0.01 }).BrokenRules(), Is.Empty);
    }

    [Test]
    public void TheConeIsRound()
    {
        // Each part of the force is within friction, but together they are not.
        Assert.That(Room(0.49, 0.49), Is.EqualTo((0.7 - 0.49 * Math.Sqrt(2)) / 4).Within(2e-4));
        Assert.That(Room(0.6, -0.6), Is.EqualTo((0.7 - 0.6 * Math.Sqrt(2)) / 4).Within(2e-4));

        static double Room(double x, double y)
        {
            double load = Valid.Robot.Weight / 4;
            var force = new Bezier3(new(x * load), new(y * load), new(load));
            var pushed = Valid.WithFoot(Crouch, BackRight, foot => foot with { Force = force });
            var crouch = pushed.WithPhases([pushed.Trajectory.Phases[Crouch]]);
            return Checker.Check(crouch).Margins.Single(margin => margin.Rule == "friction").Value;
        }
    }

    [Test]
    public void AThinShapeCannotHideInASeam()
    {
        var spike = new Capsule(default, new(0, -0.5), 0) { Across = new(0, 0) };
        var spiked = Valid.WithBuild(body => body with { Torso = body.Torso with { Shapes = new([spike]) } });
        spiked.WithPlatforms(new Platform(Level(Wide, new(-2, 0))), new Platform(Level(Wide, new(0, 2))))
            .AssertRefusedBy("torso clearance");
    }

    [Test]
    public void AResumedPlanMayStartMovingAnywhere()
    {
        var landing = Valid.WithPhases([Valid.Trajectory.Phases[Landing]]);
        Assert.That((Checker.Passes(landing), Checker.Passes(landing with { Resumed = true })), Is.EqualTo((false, true)));
    }

    [Test]
    public void ACurveThatIsNoNumberFails([Values(Y, Roll, Count - 1)] int coordinate) =>
        Assert.That(Checker.Passes(Valid.Plus(Push, coordinate, new(0, 0, 0, double.NaN, 0, 0, 0))), Is.False);

    private static Interval Near(double middle) => new(middle - 0.05, middle + 0.05);

    private static Plan WithPost(Plan plan, double x, double y, double height) =>
        plan.WithPlatform(new(Platform.Rectangle(new(x, y, height), 0.005, 0.005, Basis.World)) { Foothold = false });

    /// <summary>Level ground with a seam at an x [m], and a strip of 2 mm with its own friction after that.</summary>
    private static Plan Split(Plan plan, double x, double gap, double? friction) => plan.WithPlatforms(
        new Platform(Level(new(-2, x), Wide)),
        new Platform(Level(new(x + gap, x + 0.002), Wide)) { Friction = friction },
        new Platform(Level(new(x + 0.002, 2), Wide)));

    /// <summary>A leg swings by an angle [rad] in flight, on a robot whose legs can swing outward by only 0.1 rad.</summary>
    private static Plan Splayed(Plan plan, int foot, double angle)
    {
        return plan.Plus(Flight, JointOf(foot, 0), Bump(angle))
            .WithBuild(body => body with { Legs = new(Stopped(body.Legs.Back), Stopped(body.Legs.Front)) });

        static LegModel Stopped(LegModel leg) =>
            leg with { Abduction = leg.Abduction! with { Joint = leg.Abduction.Joint with { Range = new(-1, 0.1) } } };
    }
}
