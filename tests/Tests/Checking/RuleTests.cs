using Jerboa.Checking;
using static Jerboa.Tests.Checking.PlanEdits;

namespace Jerboa.Tests.Checking;

/// <summary>For each rule, a valid plan of a robot with massless legs is broken in that way and refused.</summary>
public class RuleTests
{
    private const int Push = 0, Flight = 1, Landing = 2;

    private static readonly Plan Valid = Hop.Paper.Plan();

    private static readonly (string Rule, string How, Func<Plan, Plan> Break)[] Faults =
    [
        ("friction", "ice", plan => plan.WithRobot(robot => robot with { Friction = 0.1 })),
        ("friction", "feet that squeeze", plan => Squeezed(plan, Bump(20))),
        ("friction", "a pull on the ground",
            plan => plan.WithBack<Planted>(Push, foot => foot with { ForceZ = foot.ForceZ - Bump(60) })),
        ("friction", "a foot on the corner of a steep slope", plan => plan.WithTerrain(
            new(new(-0.3, -0.3), new(-0.15, 0)), new(new(-0.15, 0), new(1, 0)))),
        ("hip torque", "a weak hip", plan => plan.WithRobot(robot => robot with { TorqueLimit = new(0.1, 9.8) })),
        ("knee torque", "a weak knee", plan => plan.WithRobot(robot => robot with { TorqueLimit = new(9.8, 2) })),
        ("hip speed", "in stance", plan => plan.WithRobot(robot => robot with { SpeedLimit = new(10, 100) })),
        ("hip speed", "in flight", plan => plan.WithBack<Swinging>(Flight, leg => leg with { Hip = leg.Hip + Bump(20) })),
        ("knee speed", "in stance", plan => plan.WithRobot(robot => robot with { SpeedLimit = new(100, 15) })),
        ("knee speed", "in flight", plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee - Bump(20) })),
        ("leg length", "too long in stance", plan => plan.WithRobot(robot => robot with { LegLength = new(0.08, 0.2) })),
        ("leg length", "beyond the links' reach", plan => plan.WithBody(Push, body => body with { Z = body.Z + Bump(0.3) })),
        ("leg length", "too short in flight",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee - Bump(0.8) })),
        ("knee direction", "in flight", plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee + Bump(3) })),
        ("hip turn", "the torso turns over", plan => plan.WithBody(Push, body => body with { Pitch = Bump(4) })),
        ("torso clearance", "a fat torso", plan => plan.WithRobot(robot => robot with { BodyRadius = 0.15 })),
        ("torso clearance", "a post between the hips", plan => plan.WithPost(-0.02, 0.01, 0.13)),
        ("thigh clearance", "a post behind the hip", plan => plan.WithPost(-0.22, 0.01, 0.12)),
        ("shank clearance", "a post in the flight's way", plan => plan.WithPost(0.28, 0.01, 0.4)),
        ("shank clearance", "a post a micrometre thin", plan => plan.WithPost(0.28, 1e-6, 0.4)),
        ("shank clearance", "ground 0.1 mm too high", plan => plan.WithTerrain(new Segment(new(-1, 1e-4), new(2, 1e-4)))),
        ("foothold", "ground 0.1 mm too low", plan => plan.WithTerrain(new Segment(new(-1, -1e-4), new(2, -1e-4)))),
        ("foothold", "forbidden ground", plan => plan.WithTerrain(new Segment(new(-1, 0), new(2, 0), Foothold: false))),
        ("foothold", "over an edge", plan => plan.WithTerrain(new Segment(new(-0.149, 0), new(2, 0)))),
        ("foot slip", "between phases", plan => plan.Cut(Push, 0.5)
            .WithBack<Planted>(1, foot => foot with { Foot = foot.Foot + new Vector2d(1e-4, 0) })),
        ("force dynamics", "a heavier robot", plan => plan.WithRobot(robot => robot with { Mass = 2.57 })),
        ("force dynamics", "a push in flight", plan => plan.WithBody(Flight, body => body with { X = body.X + Bump(1e-4) })),
        ("moment dynamics", "more inertia", plan => plan.WithRobot(robot => robot with { PitchInertia = 0.05 })),
        ("moment dynamics", "a nod in flight", plan => plan.WithBody(Flight, body => body with { Pitch = Bump(1e-3) })),
        ("velocity drift", "a kick at take-off",
            plan => plan.WithBody(Flight, body => body with { X = body.X + new Bezier(0, 1e-3) })),
        ("pitch rate drift", "a spin at take-off", plan => plan.WithBody(Flight, body => body with { Pitch = new(0, 0.01) })),
        ("position drift", "a step at take-off", plan => plan.WithBody(Flight, body => body with { Z = body.Z + 1e-4 })),
        ("pitch drift", "a step at take-off", plan => plan.WithBody(Flight, body => body with { Pitch = new(1e-3) })),
        ("joint continuity", "a step at take-off",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee + -1e-4 })),
        ("joint continuity", "a whole turn",
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Hip = leg.Hip + Math.Tau })),
        ("phase duration", "shorter than a tick", plan => plan.Cut(Push, 1e-3)),
        ("feet down", "it ends in the air", plan => plan.WithPhases(plan.Trajectory.Phases.Take(2))),
        ("rest", "it starts moving", plan => plan.WithPhase(Push, phase => Slice(phase, 0.1, 1))),
        ("rest", "it ends moving", plan => plan.WithPhase(Landing, phase => Slice(phase, 0, 0.9))),
        ("balance", "it starts to accelerate", plan => plan.WithPhase(Push, phase => Slice(phase, 0.01, 1))),
        ("start", "a millimetre off", plan => plan with { Scenario = plan.Scenario with { StartX = 1e-3 } }),
        ("goal", "short of it", plan => plan with { Scenario = plan.Scenario with { Goal = new(0.5, 0.6) } }),
    ];

    private static IEnumerable<string> RulesBroken => Faults.Select(fault => fault.Rule).Distinct();

    private static IEnumerable<TestCaseData> Cases => Faults.Select(fault => new TestCaseData(fault.Rule, fault.How));

    [TestCaseSource(nameof(Cases))]
    public void ABrokenRuleIsRefusedByName(string rule, string how) =>
        Faults.Single(fault => (fault.Rule, fault.How) == (rule, how)).Break(Valid).AssertRefusedBy(rule);

    [Test]
    public void TheValidPlanPassesEveryRuleAndEveryRuleHasAFault()
    {
        var report = Checker.Check(Valid);
        Assert.That(report.Margins.Where(margin => !margin.Holds), Is.Empty);
        Assert.That(Checker.Passes(Valid.Cut(Push, 0.5)));
        Assert.That(report.Margins.Select(margin => margin.Rule), Is.EquivalentTo(RulesBroken));
        var broken = RulesBroken.Union(BodyRuleTests.RulesBroken).Union(MoveRuleTests.RulesBroken)
            .Union(ScanRuleTests.RulesBroken).Union(PowerRuleTests.RulesBroken).Union(SpatialRuleTests.RulesBroken);
        Assert.That(broken, Is.EquivalentTo(RuleTerms.All.Select(terms => terms.Name)));
    }

    [Test]
    public void AResumedPlanMayStartMovingAnywhereButMustEndAtRest()
    {
        var landing = Valid.WithPhases([Valid.Trajectory.Phases[Landing]]);
        Assert.That(Checker.Passes(landing), Is.False);
        Assert.That(Checker.Passes(landing with { Resumed = true }));
        Assert.That(Checker.Passes(landing.WithPhase(0, phase => Slice(phase, 0, 0.9)) with { Resumed = true }), Is.False);
    }

    [Test]
    public void ManySmallKicksDoNotAddUpToAFreeRide()
    {
        Plan Kicked(int jumps)
        {
            var plan = (Hop.Paper with { Count = jumps }).Plan();
            return plan.WithPhases(plan.Trajectory.Phases.Select(phase =>
                phase.IsFlight ? phase with { Body = phase.Body with { Pitch = new(0, 4e-4) } } : phase));
        }

        Assert.That(Checker.Check(Kicked(1)).Margins.Single(margin => margin.Rule == "pitch rate drift").Holds);
        Assert.That(Checker.Check(Kicked(5)).Margins.Single(margin => margin.Rule == "pitch rate drift").Holds, Is.False);
    }

    [Test]
    public void AShankThatSinksIntoTheSeamOfTwoSegmentsIsInsideTheGround()
    {
        var solid = new SolidGround(new([new(new(-1, 0), new(0, 0)), new(new(0, 0), new(1, 0))]));
        solid.Load(default, -1, 1);
        Assert.That(solid.Distance(new Vector2d(0, 0.1), new Vector2d(0, -0.05), 1, 0).Upper, Is.LessThan(-1e-5));
    }

    [Test]
    public void NoValueThatIsNotFinitePasses([Values(double.NaN, double.PositiveInfinity, -1e300)] double bad)
    {
        Func<Plan, Plan>[] edits =
        [
            plan => plan.WithBody(Push, body => body with { X = body.X + Bump(bad) }),
            plan => plan.WithBody(Flight, body => body with { Z = new(0.2, bad, 0.2) }),
            plan => plan.WithBody(Flight, body => body with { Pitch = Bump(bad) }),
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Hip = leg.Hip + Bump(bad) }),
            plan => plan.WithBack<Swinging>(Flight, leg => leg with { Knee = leg.Knee + Bump(bad) }),
            plan => plan.WithBack<Planted>(Landing, foot => foot with { ForceX = foot.ForceX + Bump(bad) }),
            plan => plan.WithBack<Planted>(Landing, foot => foot with { Foot = new(bad, 0) }),
            plan => plan.WithPhase(Flight, phase => phase with { Duration = bad }),
            plan => plan.WithRobot(robot => robot with { Mass = bad }),
            plan => plan with { Scenario = plan.Scenario with { StartX = bad } },
        ];
        Assert.That(edits.Select(edit => Checker.Passes(edit(Valid)) || Checker.Check(edit(Valid)).Passed), Has.None.True);
    }

    [Test]
    public void ACancelledCheckNeverPasses()
    {
        Assert.That(Checker.Passes(Valid, new(canceled: true)), Is.False);
        Assert.Throws<OperationCanceledException>(() => Checker.Check(Valid, new(canceled: true)));
    }

    private static Plan Squeezed(Plan plan, Bezier squeeze) => plan.WithPhase(Push, phase =>
        Phase.DoubleStance(
            plan.Robot, phase.Duration, phase.Body, ((Planted)phase.Back).Foot, ((Planted)phase.Front).Foot, squeeze));
}
