using Jerboa.Checking;

namespace Jerboa.Tests.Files;

/// <summary>A file of each format's every version, which every later release must open. Never regenerate them.</summary>
public class FrozenSampleTests
{
    public static string Sample(string name, int version = 1) =>
        Path.Combine(Checkout.Root, "tests", "Tests", "Samples", $"v{version}", name);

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

    [Test]
    public void TheRobotWithABodyOpensWhole() => AssertIsTheQuadruped(Robot.Load(Sample("robot.yaml", 2), Assert.Fail));

    [Test]
    public void ItsArtifactOpensWhole()
    {
        var artifact = Artifact.Load(Sample("artifact.msgpack", 2));
        AssertIsTheQuadruped(artifact.Robot);
        Assert.That((artifact.Cells.Count, artifact.Envelope.Strokes.Length), Is.EqualTo((4, 33)));
    }

    [Test]
    public void ItsArtifactWithTwistSetsOpensWhole()
    {
        var artifact = Artifact.Load(Sample("artifact.msgpack", 3));
        AssertIsTheQuadruped(artifact.Robot);
        Assert.That(artifact.Cells, Has.Count.EqualTo(4).And.All.Matches<Cell>(cell => cell.HasTwists));
        Assert.That(ArtifactFile.Create(artifact.Content).Bytes, Is.EqualTo(artifact.Bytes));
    }

    [Test]
    public void ItsPlanOpensWholeAndStillHolds()
    {
        var plan = Plan.Load(Sample("plan.json", 2));
        AssertIsTheQuadruped(plan.Robot);
        var legs = plan.Trajectory.Phases.SelectMany(phase => new[] { phase.Back, phase.Front }).OfType<Planted>().ToList();
        Assert.That(legs.TrueForAll(leg => leg.Joints is not null) && legs.Exists(leg => leg.Impulse.Z > 0));
        Assert.That((plan.Jumps, Checker.Passes(plan)), Is.EqualTo((1, true)));
    }

    [Test]
    public void TheScenarioWithMovesOpensWholeAndSurvivesAPlanFile()
    {
        var read = Scenario.Load(Sample("scenario.yaml", 2), Assert.Fail);
        byte[] bytes = PlanFile.Serialize(Hop.Paper.Plan() with { Scenario = read });
        Assert.That(System.Text.Encoding.UTF8.GetString(bytes), Does.Contain("\"version\": 3"));
        foreach (var scenario in (Scenario[])[read, PlanFile.Parse("plan.json", bytes).Scenario])
        {
            Segment[] ceilings = [new(new(-0.6, 1.2), new(0.3, 1.3)), new(new(0.8, 0.4), new(1.4, 0.4))];
            Assert.That(scenario.Terrain.Ceilings, Is.EqualTo(ceilings));
            Assert.That(scenario.Terrain.Segments.Select(segment => segment.Friction), Is.EqualTo(new double?[] { null, 0.5 }));
            Assert.That((scenario.Flips, scenario.Apex, scenario.Objective), Is.EqualTo((-1, 0.6, Objective.Fastest)));
        }
    }

    [Test]
    public void AScanOpensWholeAndItsPlanStillHolds()
    {
        var plan = Plan.Load(Sample("plan.json", 3));
        var (scan, terrain) = (plan.Scenario.Terrain.Scan!, Scenario.Load(Sample("profile.yaml", 2), Assert.Fail).Terrain);
        Assert.That(terrain.Scan!.Points, Has.Count.EqualTo(33).And.EqualTo(scan.Points));
        Assert.That((scan.Tolerance, plan.Scenario.Apex, plan.Scenario.Terrain.Ceilings.Count), Is.EqualTo((0.011, 0.05, 1)));
        Assert.That(Checker.Passes(plan));
    }

    [Test]
    public void AScenarioInSpaceOpensWholeAndItsPlanStillHolds()
    {
        var plan = Plan.Load(Sample("plan.json", 5));
        Assert.That((plan.Jumps, plan.Trajectory.IsInSpace, Checker.Passes(plan)), Is.EqualTo((1, true, true)));
        foreach (var scenario in (Scenario[])[plan.Scenario, Scenario.Load(Sample("scenario.yaml", 3), Assert.Fail)])
        {
            var (ground, start, goal) = scenario.Space!;
            Assert.That(start, Is.EqualTo(new Placement(0.01, -0.02, 0.1)));
            Assert.That(goal, Is.EqualTo(new GoalArea(new(-0.15, 0.15), new(0.25, 0.5), new(-0.2, 0.3))));
            Assert.That((ground.At(0, 0)!.Friction, ground.At(0.88, -0.75)!.Foothold), Is.EqualTo((0.7, false)));
            Assert.That(ground.HeightAt(1.6, 0.6), Is.EqualTo(0.2 + 0.1 * Math.Cos(0.5) * Math.Tan(0.1)).Within(1e-12));
        }
    }

    [Test]
    public void AHeightMapThatNumPySavedOpensWhole()
    {
        var ground = Scenario.Load(Sample("height-map.yaml", 3), Assert.Fail).Space!.Ground;
        Assert.That((double[])[ground.HeightAt(-0.12, -0.02), ground.HeightAt(0.2, 0.05)], Is.EqualTo([0, 0.15]).Within(1e-12));
        Assert.That(ground.Notes, Has.One.StartsWith("1 cell with no height"));
    }

    private static void AssertIsTheQuadruped(Robot robot)
    {
        var body = robot.Body!;
        var mount = new LinkModel(0.6, new(0, 0.06, 0), new(7e-4, 7e-4, 7e-4), Shape(default, default, 0.045, new(0.07, 0.11)));
        var back = new LegModel(
            new(new(-0.5, 4.4), new(24, 27, 13, 30), 0.01, 0.05, 0),
            new(new(-2.7, -0.8), new(40, 40, 8, 17), 0.02, 0, 0.2),
            new(1.1, new(-0.004, 0.11, -0.03), new(0.0055, 0.0054, 0.001), Shape(-0.01, -0.19, 0.02, new(0.115, 0.145))),
            new(0.22, new(0.005, 0.13, -0.13), new(0.0014, 0.0014, 5e-5), Shape(0, -0.18, 0.012, new(0.118, 0.142))))
        {
            FootOffset = -0.003,
            FootY = 0.13,
            Abduction = new(new(new(-0.7, 0.9), MotorCurve.Flat(21, 28), 0.008, 0, 0), mount, 0.05, 0.001),
        };
        var front = back with { Hip = back.Hip with { Range = new(-1.2, 3.4) }, Thigh = back.Thigh with { Mass = 1 } };
        Capsule[] shapes =
            [new(new(-0.18, 0), new(0.18, 0), 0.05) { Across = new(-0.06, 0.06) }, new(new(0.28, 0.01), new(0.28, 0.01), 0.04)];
        var torso = new LinkModel(7, new(0.02, 0.003, 0.01), new(0.03, 0.11, 0.12), new(shapes));
        Assert.That(body with { Source = null }, Is.EqualTo(new Body(torso, new(back, front), 2, 0.02)));
        Assert.That((robot.BodyLength, robot.ThighLength, robot.ShankLength), Is.EqualTo((0.4, 0.2, 0.21)));
        Assert.That((robot.Name, robot.LegLength), Is.EqualTo(("Gerboise à douze moteurs", new Interval(0.11, 0.37))));

        var (position, rotation, joints) = body.Source!;
        Assert.That((position, rotation, joints.Count), Is.EqualTo((new Xyz(0.01, 0, -0.02), new Rotation(0, 0, 0, 1), 12)));
        Assert.That(joints[5], Is.EqualTo(new SourceJoint("back_right_knee", "br2", -1, 0.25)));

        static ValueList<Capsule> Shape(double top, double end, double radius, Interval across) =>
            new([new(new(0, top), new(0, end), radius) { Across = across }]);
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
