using Jerboa.Checking;
using static Jerboa.Support.BodyHop;
using static Jerboa.Tests.Checking.PlanEdits;

namespace Jerboa.Tests.Checking;

/// <summary>For each rule, a valid plan of a robot with a body is broken in that way and refused.</summary>
public class BodyRuleTests
{
    private static readonly Plan Valid = Go2.Plan();

    /// <summary>Where the back foot touches at the start, and the front foot after the jump [m].</summary>
    private static readonly double BackFoot = ((Planted)Valid.Trajectory.Phases[Crouch].Back).Foot.X;
    private static readonly double FrontFoot = ((Planted)Valid.Trajectory.Phases[Landing].Front).Foot.X;

    private static readonly (string Rule, string How, Func<Plan, Plan> Break)[] Faults =
    [
        ("plan form", "no joint curves", plan => plan.WithBack<Planted>(Push, foot => foot with { Joints = null })),
        ("plan form", "a massless robot", plan => plan.WithRobot(_ => Hop.Paper.Robot)),
        ("plan form", "an impulse on massless legs",
            _ => Hop.Paper.Plan().WithBack<Planted>(2, foot => foot with { Impulse = new(0, 1) })),
        ("friction", "ice", plan => plan.WithRobot(robot => robot with { Friction = 0.1 })),
        ("impulse friction", "ice", plan => plan.WithRobot(robot => robot with { Friction = 0.01 })),
        ("impulse friction", "a pull", plan => plan.WithBack<Planted>(Landing, foot => foot with { Impulse = new(0, -0.01) })),
        ("hip torque", "a weak motor", plan => WithHip(plan, hip => hip with { Motor = MotorCurve.Flat(1, 30) })),
        ("hip torque", "a heavy rotor", plan => WithHip(plan, hip => hip with { RotorInertia = 1 })),
        ("hip torque", "damping", plan => WithHip(plan, hip => hip with { Damping = 10 })),
        ("hip torque", "dry friction", plan => WithHip(plan, hip => hip with { Friction = 25 })),
        ("hip torque", "in flight", plan => plan.WithBack<Swinging>(Flight, leg => leg with { Hip = leg.Hip + Bump(3) })),
        ("knee torque", "past the corner", plan => WithKneeMotor(plan, motor => motor with { CornerSpeed = 2, Speed = 12 })),
        ("knee torque", "a weak brake", plan => WithKneeMotor(plan, motor => motor with { BrakeTorque = 5 })),
        ("abduction torque", "a weak motor", plan => plan.WithBackLeg(leg => leg with
        {
            FootY = 0.15,
            Abduction = new(leg.Hip with { Motor = MotorCurve.Flat(1, 30) }, new(0, default, default, new([])), 0.05, 0),
        })),
        ("hip speed", "a flat curve's limit", plan => WithHip(plan, hip => hip with { Motor = MotorCurve.Flat(20, 2) })),
        ("knee speed", "far past no load", plan => WithKneeMotor(plan, motor => motor with { CornerSpeed = 2, Speed = 5 })),
        ("hip range", "a near stop", plan => WithHip(plan, hip => hip with { Range = new(0.75, 3) })),
        ("knee range", "in the crouch",
            plan => plan.WithBackLeg(leg => leg with { Knee = leg.Knee with { Range = new(-2, -0.9) } })),
        ("knee range", "in flight", plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee - Bump(1.2) })),
        ("leg length", "too short", plan => plan.WithRobot(robot => robot with { LegLength = new(0.25, 0.39) })),
        ("knee direction", "in stance", plan => WithJoints(plan, Crouch, path => path with { Knee = path.Knee + Bump(3) })),
        ("torso clearance", "a post under the head", plan => plan.WithPost(0.275, 0.005, 0.15)),
        ("thigh clearance", "a post behind the knee", plan => plan.WithPost(-0.41, 0.01, 0.15)),
        ("shank clearance", "a post under the shank", plan => plan.WithPost(-0.27, 0.01, 0.08)),
        ("foot clearance", "a wall beside a planted foot", plan => plan.WithPost(BackFoot + 0.02, 0.001, 0.03)),
        ("foot clearance", "a foot that lifts off into the ground",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee + new Bezier(0, 0, 1.5, 0, 0, 0, 0) })),
        ("self clearance", "legs that cross",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Hip = leg.Hip - Bump(1.5) })),
        ("self clearance", "a load that the shank hits", plan => plan.WithBuild(body => body with
        {
            Torso = body.Torso with { Shapes = new([.. body.Torso.Shapes, new(new(0.1, -0.2), new(0.1, -0.2), 0.03)]) },
        })),
        ("foothold", "ground 0.1 mm too low", plan => plan.WithTerrain(new Segment(new(-1, -1e-4), new(2, -1e-4)))),
        ("foothold", "it rolls off the edge", plan => plan.WithTerrain(new Segment(new(-1, 0), new(FrontFoot + 1e-7, 0)))
            .WithPhase(Landing, _ => Go2.Stance(0.3, [Touch.Torso, Touch.Torso + new Planar(0.05, 0.03, 0)], Touch))),
        ("rolling", "a slip", plan => plan.WithBody(Crouch, body => body with { X = body.X + Bump(2e-5) })),
        ("rolling", "a lift", plan => plan.WithBody(Crouch, body => body with { Z = body.Z + Bump(2e-5) })),
        ("rolling", "the next phase's foot where the first began",
            plan => plan.WithBack<Planted>(Push, foot => foot with { Foot = new(BackFoot, 0) })),
        ("rolling", "slips that add up over phases", plan => plan
            .WithBody(Crouch, body => body with { X = body.X + new Bezier(0, 0, 7e-6, 7e-6) })
            .WithBody(Push, body => body with { X = body.X + new Bezier(7e-6, 7e-6, 14e-6, 14e-6) })
            .WithBack<Planted>(Push, foot => foot with { Foot = foot.Foot + new Vector2d(7e-6, 0) })),
        ("force dynamics", "a heavier shank",
            plan => plan.WithBackLeg(leg => leg with { Shank = leg.Shank with { Mass = leg.Shank.Mass + 0.002 } })),
        ("force dynamics", "a leg that swings with no reaction",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee + Bump(1e-3) })),
        ("moment dynamics", "a load off centre", plan => plan.WithBuild(
            body => body with { Torso = body.Torso with { Centre = body.Torso.Centre + new Xyz(1e-3, 0, 0) } })),
        ("moment dynamics", "more inertia in a thigh",
            plan => plan.WithBackLeg(leg => leg with { Thigh = leg.Thigh with { Inertia = 1.1 * leg.Thigh.Inertia } })),
        ("velocity drift", "a force within tolerance for long", plan => StandingStill(plan, 0.9e-4 * plan.Robot.Weight, 0)),
        ("pitch rate drift", "a moment within tolerance for long", plan => StandingStill(plan, 0, 0.9e-4 * plan.Robot.Weight)),
        ("position drift", "a step at take-off", plan => plan.WithBody(Flight, body => body with { Z = body.Z + 1e-4 })),
        ("pitch drift", "a step at take-off", plan => plan.WithBody(Flight, body => body with { Pitch = body.Pitch + 1e-3 })),
        ("joint continuity", "between stances", plan => WithJoints(plan, Push, path => path with { Hip = path.Hip + 1e-5 })),
        ("rate continuity", "at lift-off",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee - new Bezier(0, 1e-3, 0, 0) })),
        ("impact", "no impulse", plan => plan.WithBack<Planted>(Landing, foot => foot with { Impulse = default })),
        ("impact", "1% too much", plan => plan.WithBack<Planted>(Landing, foot => foot with { Impulse = 1.01 * foot.Impulse })),
        ("impact", "a heavier rotor",
            plan => plan.WithBackLeg(leg => leg with { Knee = leg.Knee with { RotorInertia = 0.011 } })),
        ("impact", "with no touch-down", plan => plan.WithBack<Planted>(Push, foot => foot with { Impulse = new(0, 0.1) })),
        ("impact", "at the start", plan => plan.WithBack<Planted>(Crouch, foot => foot with { Impulse = new(0, 0.1) })),
        ("phase duration", "shorter than a tick", plan => plan.Cut(Crouch, 5e-4)),
        ("feet down", "it ends in the air", plan => plan.WithPhases(plan.Trajectory.Phases.Take(Landing))),
        ("rest", "a joint still moves",
            plan => WithJoints(plan, Landing, path => path with { Knee = path.Knee + new Bezier(0, 0, 1e-3, 0) })),
        ("balance", "it starts to accelerate", plan => plan.WithPhase(Crouch, phase => Slice(phase, 0.01, 1))),
        ("balance", "a joint still accelerates",
            plan => WithJoints(plan, Landing, path => path with { Knee = path.Knee + new Bezier(0, 0, 0, 0.01, 0, 0) })),
        ("start", "a millimetre off", plan => plan with { Scenario = plan.Scenario with { StartX = 1e-3 } }),
        ("start stance", "feet too near", plan => WithJoints(plan, Crouch, path => path with { Hip = path.Hip + -0.01 })),
        ("start stance", "feet too far", plan => WithJoints(plan, Crouch, path => path with { Hip = path.Hip + 0.01 })),
        ("goal", "short of it", plan => plan with { Scenario = plan.Scenario with { Goal = new(0.5, 0.6) } }),
    ];

    internal static IEnumerable<string> RulesBroken => Faults.Select(fault => fault.Rule).Distinct();

    private static IEnumerable<TestCaseData> Cases => Faults.Select(fault => new TestCaseData(fault.Rule, fault.How));

    private static Coordinates Touch => Valid.Trajectory.MovementAt(Landing, 0).Posture;

    [TestCaseSource(nameof(Cases))]
    public void ABrokenRuleIsRefusedByName(string rule, string how) =>
        Faults.Single(fault => (fault.Rule, fault.How) == (rule, how)).Break(Valid).AssertRefusedBy(rule);

    [Test]
    public void TheValidPlanPassesEveryRuleAndEveryRuleHasAFault()
    {
        var report = Checker.Check(Valid);
        Assert.That(report.Margins.Where(margin => !margin.Holds), Is.Empty);
        Assert.That(report.Margins.Select(margin => margin.Rule).Append("plan form"), Is.EquivalentTo(RulesBroken));
        Assert.That(Checker.Passes(StandingStill(Valid, 0, 0)));
    }

    [TestCase(-0.12, 0)]
    [TestCase(0.1, 0)]
    [TestCase(0, 2e4)]
    public void AHopPassesOnASlopeAndFarFromTheOrigin(double slope, double far) =>
        Assert.That((Go2 with { Slope = slope, Origin = new(far, far) }).Plan().BrokenRules(), Is.Empty);

    [Test]
    public void APointFootAndAShankAsThickAsItsFootMayTouchTheGround([Values(0, 0.022)] double radius)
    {
        var body = Valid.Robot.Body!;
        body = body with { FootRadius = radius, Legs = new(Reaching(body.Legs.Back), Reaching(body.Legs.Front)) };
        Assert.That(new BodyHop(Valid.Robot.With(body)) { Slope = -0.1 }.Plan().BrokenRules(), Is.Empty);

        LegModel Reaching(LegModel leg) =>
            leg with { Shank = leg.Shank with { Shapes = new([new(default, Valid.Robot.FootAt(Leg.Back), radius)]) } };
    }

    [Test]
    public void AResumedPlanMayBeginWithATouchDown()
    {
        var landing = Valid.WithPhases([Valid.Trajectory.Phases[Landing]]);
        Assert.That(Checker.Passes(landing), Is.False);
        Assert.That(Checker.Passes(landing with { Resumed = true }));
    }

    [Test]
    public void NoValueThatIsNotFinitePasses([Values(double.NaN, double.PositiveInfinity, -1e300)] double bad)
    {
        Func<Plan, Plan>[] edits =
        [
            plan => plan.WithBody(Push, body => body with { X = body.X + Bump(bad) }),
            plan => plan.WithBody(Flight, body => body with { Pitch = Bump(bad) }),
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Hip = leg.Hip + Bump(bad) }),
            plan => WithJoints(plan, Push, path => path with { Knee = path.Knee + Bump(bad) }),
            plan => plan.WithBack<Planted>(Landing, foot => foot with { ForceX = foot.ForceX + Bump(bad) }),
            plan => plan.WithBack<Planted>(Landing, foot => foot with { Foot = new(bad, 0) }),
            plan => plan.WithBack<Planted>(Landing, foot => foot with { Impulse = new(0, bad) }),
            plan => plan.WithBack<Planted>(Push, foot => foot with { Impulse = new(0, bad) }),
            plan => plan.WithPhase(Flight, phase => phase with { Duration = bad }),
            plan => WithHip(plan, hip => hip with { Damping = bad }),
        ];
        Assert.That(edits.Select(edit => Checker.Passes(edit(Valid)) || Checker.Check(edit(Valid)).Passed), Has.None.True);
    }

    private static Plan WithHip(Plan plan, Func<JointModel, JointModel> edit) =>
        plan.WithBackLeg(leg => leg with { Hip = edit(leg.Hip) });

    private static Plan WithKneeMotor(Plan plan, Func<MotorCurve, MotorCurve> edit) =>
        plan.WithBackLeg(leg => leg with { Knee = leg.Knee with { Motor = edit(leg.Knee.Motor) } });

    private static Plan WithJoints(Plan plan, int phase, Func<JointPath, JointPath> edit) =>
        plan.WithBack<Planted>(phase, foot => foot with { Joints = edit(foot.Joints!) });

    /// <summary>The plan after three seconds of standing, with an extra lift and an extra couple [N] from the ground.</summary>
    private static Plan StandingStill(Plan plan, double lift, double couple)
    {
        var posture = plan.Trajectory.MovementAt(Crouch, 0).Posture;
        var still = Go2.Stance(3, [posture.Torso], posture);
        still = still with { Back = Raised((Planted)still.Back, couple), Front = Raised((Planted)still.Front, -couple) };
        return plan.WithPhases([still, .. plan.Trajectory.Phases]);

        Planted Raised(Planted foot, double extra) => foot with { ForceZ = foot.ForceZ + (lift / 2 + extra) };
    }
}
