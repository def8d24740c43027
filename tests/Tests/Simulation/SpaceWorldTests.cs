using System.Xml.Linq;
using Jerboa.Control;
using Jerboa.Simulation;
using static Jerboa.Tests.Simulation.SpaceRig;

namespace Jerboa.Tests.Simulation;

/// <summary>Worlds in space, and the built-in simulator against MuJoCo, which shares no dynamics with it.</summary>
[Parallelizable]
public class SpaceWorldTests
{
    private static readonly Placement Askew = new(0.3, -0.2, 2);

    [Test]
    public void BothEnginesTumbleAlikeUnderJointTorques([Range(1, 2)] int seed)
    {
        var random = new Random(seed);
        var space = Standing(Askew, Bank()).Raised(5, new(new(1, 2, 1), random.GaussianVector(2)));
        var command = space.Holding((_, _) => new(0, 0, 0, 0, random.Within(0.8)));
        var (own, other) = (End(SimulatorKind.BuiltIn, space, command, 0.2), End(SimulatorKind.Mujoco, space, command, 0.2));
        Assert.That(Farthest(own, space.Start, SpatialCoordinates.FirstJoint), Is.GreaterThan(0.2), "the joints move");

        // MuJoCo's Euler step falls g h t / 2 = 0.5 mm farther, and its dry friction lets a joint creep.
        Assert.That((own.Position - other.Position).Length, Is.LessThan(1e-3));
        Assert.That(Farthest(own, other, SpatialCoordinates.Roll), Is.LessThan(0.01));
    }

    [Test]
    public void BothEnginesLandAlikeOnABank()
    {
        var space = Standing(Askew, Bank()).Raised(0.15, new(new(0.2, 0.1, 0), default)) with { Ground = new([Bank(0.15, 1)]) };
        var command = space.Holding((_, holding) => holding with { Kp = 60, Kd = 3 });
        var (own, other) = (End(SimulatorKind.BuiltIn, space, command, 1), End(SimulatorKind.Mujoco, space, command, 1));
        Assert.That(Math.Abs(own.Angles.Roll), Is.GreaterThan(0.1));

        // MuJoCo's ground is soft, so the first foot grips later there.
        Assert.That((own.Position - other.Position).Length, Is.LessThan(0.01));
        Assert.That(Farthest(own, other, SpatialCoordinates.Roll), Is.LessThan(0.03));
    }

    [Test]
    public void ErrorsMoveWholePlanesButNotTheOneAtTheStart()
    {
        Platform[] platforms =
        [
            Block(default, 1, 1), Block(new(2, 0, 0), 1, 1), Block(new(0, 2, 0.2), 1, 1), Block(new(0, 4, 0.3), 1, 1),
            new(Platform.Rectangle(new(1, 2, 0.2), 1, 1, Basis.World)) { Friction = 0.5 },
        ];
        var drawn = Perturbation.Draw(3);
        var real = World.Of(BodyRig.Go2, Standing(default, platforms), drawn).Space!.Ground.Platforms;
        double[] errors = [.. real.Zip(platforms, (moved, mapped) => moved.Top - mapped.Top)];
        Assert.That(errors[..2], Has.All.Zero);
        Assert.That(errors[2..4], Is.Unique.And.All.Not.Zero.And.All.InRange(-drawn.TerrainError, drawn.TerrainError));
        Assert.That(errors[4], Is.EqualTo(errors[2]));
        Assert.That(real[4].Friction, Is.EqualTo(0.5 * drawn.Friction));
    }

    [Test]
    public void AWrongStartKeepsTheFeetOnABank()
    {
        var bank = Bank(0.2, 1);
        var space = Standing(Askew, bank);
        var start = World.Of(BodyRig.Go2, space, Perturbation.None with { StartOffset = 0.02, Heading = 0.03 }).Space!.Start;
        var moved = Basis.World.AboutZ(Askew.Yaw).Local(start.Position - space.Start.Position);
        var body = new SpatialBody(Go2, start);
        Assert.That((moved.X, moved.Y), Is.EqualTo((0.02, 0.0)).Within(5e-4));
        Assert.That(start.Angles.Heading, Is.EqualTo(Askew.Yaw + 0.03).Within(1e-3));
        Assert.That(Enumerable.Range(0, SpatialModel.Feet).Select(foot => bank.Over(start.Position + body[foot].Foot)),
            Has.All.EqualTo(Go2.FootRadius).Within(1e-9));
    }

    [Test]
    public void TheExportedModelHasEachPlatformAndStandsAtTheStart()
    {
        var scenario = Scenario.Load(Checkout.ScenarioFile("go2", "space/side-slope"));
        scenario = scenario with { Space = scenario.Space! with { Start = new(1.1, 0.2, 0) } };
        var model = XElement.Parse(Mjcf.Of(BodyRig.Go2, scenario));
        var terrain = model.Descendants("geom").Where(geom => (string?)geom.Attribute("class") == "terrain");
        Assert.That(terrain.Select(geom => (string?)geom.Attribute("type")), Is.EqualTo((string?[])[null, "mesh"]));
        double[] start = [.. ((string)model.Descendants("key").Single().Attribute("qpos")!).Split(' ').Select(double.Parse)];
        var posture = FreePosture.Of(start);
        Assert.That(TorsoAngles.Of(posture.Attitude).Roll, Is.EqualTo(0.21).Within(1e-9));
        Assert.That(scenario.Space.Ground.Platforms[1].Over(posture.Position), Is.EqualTo(0.7 * 0.426 + 0.022).Within(1e-9));
    }

    [Test]
    public void ARobotWithFourJointsIsExportedOnTheStraightSection()
    {
        var robot = BodyRig.Go2.Planar();
        var model = XElement.Parse(Mjcf.Of(robot, Scenario.Load(Checkout.ScenarioFile("go2", "space/heading"))));
        Assert.That(model.Descendants("geom").Count(geom => (string?)geom.Attribute("class") == "terrain"), Is.EqualTo(2));
        Assert.That(() => Mjcf.Of(robot, Scenario.Load(Checkout.ScenarioFile("go2", "space/corner"))),
            Throws.TypeOf<InputException>().With.Message.Contains("abduction"));
    }

    private static SpatialCoordinates End(SimulatorKind kind, WorldSpace space, RobotCommand command, double seconds)
    {
        using var simulator = space.In(kind);
        simulator.Run(command, seconds);
        Assert.That(simulator.Collision, Is.Null);
        return simulator.Truth.Posture();
    }

    /// <summary>The greatest difference in the coordinates from an index on.</summary>
    private static double Farthest(SpatialCoordinates one, SpatialCoordinates other, int first) =>
        Enumerable.Range(first, SpatialCoordinates.Count - first).Max(index => Math.Abs(one[index] - other[index]));
}
