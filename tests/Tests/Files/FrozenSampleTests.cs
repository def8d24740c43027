using Jerboa.Checking;

namespace Jerboa.Tests.Files;

/// <summary>Files of the first release, which every later one must open. Never regenerate them.</summary>
public class FrozenSampleTests
{
    public static string Sample(string name) => Path.Combine(Checkout.Root, "tests", "Tests", "Samples", "v1", name);

    [Test]
    public void TheRobotOpensWhole() => AssertIsTheRobot(Robot.Load(Sample("robot.yaml"), Assert.Fail));

    [Test]
    public void TheScenarioOpensWhole() => AssertIsTheScenario(Scenario.Load(Sample("scenario.yaml"), Assert.Fail));

    [Test]
    public void ThePlanOpensWholeAndStillHolds()
    {
        var plan = Plan.Load(Sample("plan.json"));
        AssertIsTheRobot(plan.Robot);
        AssertIsTheScenario(plan.Scenario);
        Assert.That((plan.Formulation, plan.Verified, plan.Resumed, plan.Jumps), Is.EqualTo((Formulation.Full, true, false, 1)));
        Assert.That(plan.Reserve, Is.EqualTo(new Reserve(0.15, 0.15, 0.01)));
        Assert.That(plan.ArtifactHash, Is.Not.Empty);
        Assert.That(Checker.Passes(plan));
    }

    private static void AssertIsTheRobot(Robot robot) => Assert.That(robot, Is.EqualTo(new Robot
    {
        Name = "Gerboise à ressort",
        Mass = 2.56,
        PitchInertia = 0.04,
        BodyLength = 0.3,
        BodyRadius = 0.02,
        ThighLength = 0.14,
        ShankLength = 0.15,
        LegLength = new(0.08, 0.26),
        TorqueLimit = new(9.8, 10.5),
        SpeedLimit = new(60, 70),
        BackKnee = KneeDirection.Forward,
        FrontKnee = KneeDirection.Backward,
        Friction = 0.7,
    }));

    private static void AssertIsTheScenario(Scenario scenario)
    {
        Segment[] ground =
            [new(new(-0.6, 0), new(0.35, 0)), new(new(0.35, 0.1), new(0.4, 0.1), false), new(new(0.5, 0.05), new(1.4, 0.1))];
        Assert.That(scenario.Terrain.Segments, Is.EqualTo(ground));
        Assert.That((scenario.StartX, scenario.Goal), Is.EqualTo((0.01, new Interval(0.7, 1.1))));
        Assert.That((scenario.Jumps, scenario.StanceTime, scenario.Objective), Is.EqualTo((1, 0.2, Objective.Target)));
    }
}
