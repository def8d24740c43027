using static Jerboa.Support.Scans;

namespace Jerboa.Tests.Model;

public class StraightSectionTests
{
    private const string Floor = "{centre: [1, 0, 0], size: [4, 2]}";

    private static readonly Robot Go2 = Robot.Load(Checkout.RobotFile("go2"));

    private static string[] Robots => [.. Checkout.Robots, .. Checkout.RobotsWithBodies];

    [Test]
    public void AGapOnAnyHeadingIsAPlanarGap([ValueSource(nameof(Robots))] string robot)
    {
        var spatial = Scenario.Load(Checkout.ScenarioFile("go2", "space/heading")) with { Jumps = 1, Flips = -1 };
        var section = StraightSection.Of(spatial, Robot.Load(Checkout.RobotFile(robot)))!;
        AssertGround(section, 1e-3, Level(-0.8, 0.35, 0), Level(0.75, 1.95, 0));
        Assert.That((section.Space, section.StartX, section.Jumps, section.Flips), Is.EqualTo((spatial.Space, 0.0, 1, -1)));

        // The line enters the goal's range of y at 0.85 / sin 2, and leaves it at 1.4 / sin 2.
        Assert.That(section.Goal.Min, Is.InRange(0.935, 0.96));
        Assert.That(section.Goal.Max, Is.InRange(1.515, 1.54));
    }

    [TestCase("sidestep")]
    [TestCase("quarter-turn")]
    [TestCase("diagonal-gap")]
    [TestCase("kerb")]
    [TestCase("side-slope")]
    public void AGoalOffTheLineOrWithUnevenFeetHasNoSection(string name) =>
        Assert.That(StraightSection.Of(Scenario.Load(Checkout.ScenarioFile("go2", $"space/{name}")), Go2), Is.Null);

    [TestCase("{centre: [0.2, 0.14, 0.01], size: [0.1, 0.1]}")]
    [TestCase("{centre: [-0.2, -0.14, 0], size: [0.1, 0.1], foothold: false}")]
    public void AStartWithUnevenFeetHasNoSection(string platform) => Assert.That(Cut(Floor, platform), Is.Null);

    [TestCase(0, 0.3)]
    [TestCase(0.22, 0.3)]
    [TestCase(-0.22, 0.3)]
    [TestCase(0.3, 0)]
    public void APostIsAnObstacleOnlyWhereTheRobotPasses(double y, double height)
    {
        var section = Cut(Floor, FormattableString.Invariant($"{{centre: [0.7, {y}, 0.3], size: [0.1, 0.1]}}"))!;
        Segment[] split = [Level(-1, 0.65, 0), Level(0.65, 0.75, height) with { Foothold = false }, Level(0.75, 3, 0)];
        AssertGround(section, 1e-9, height > 0 ? split : [Level(-1, 3, 0)]);
    }

    [Test]
    public void TwoRailsAreAFootholdForFourFeetWithTheLesserFrictionAndAGapForTwo()
    {
        string[] rails =
        [
            "{centre: [0, 0, 0], size: [1, 1]}",
            "{centre: [0.75, 0.2, 0], size: [0.5, 0.24], friction: 0.3}",
            "{centre: [0.75, -0.2, 0], size: [0.5, 0.24]}",
            "{centre: [2, 0, 0], size: [2, 1]}",
        ];
        AssertGround(Cut(rails)!, 1e-9, Level(-0.5, 0.5, 0), Level(0.5, 1, 0) with { Friction = 0.3 }, Level(1, 3, 0));
        var planar = StraightSection.Of(Read(rails), Robot.Load(Checkout.RobotFile("ding2020")))!;
        Assert.That(planar.Terrain.Between(0.51, 0.99).ToArray().Any(segment => segment.Foothold), Is.False);
    }

    [Test]
    public void ARampThatRisesOutOfTheFloorBendsIt() => AssertGround(
        Cut(Floor, "{corners: [[0, -1, -0.1], [3, -1, 0.5], [3, 1, 0.5], [0, 1, -0.1]]}")!,
        1e-9,
        Level(-1, 0.5, 0),
        new(new(0.5, 0), new(3, 0.5)));

    [Test]
    public void OnRandomPlatformsItCoversTheCorridorAndItsFootholdsAreTheGroundUnderEachFoot()
    {
        var corridor = Corridor.Of(Go2);
        int footholds = 0, covers = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var line = new Placement(Draw(-5, 5), Draw(-5, 5), Draw(-3, 3));
            var ground = new Landscape(Enumerable.Range(0, 8).Select(i => new Platform(Platform.Rectangle(
                line.ToWorld(new(Draw(0, 4), Draw(-0.5, 0.5), 0.1 * random.Next(2))),
                Draw(0.2, 2),
                Draw(0.2, 2),
                Basis.World.AboutZ(Draw(-3, 3)).AboutX(i % 4 == 0 ? 0.2 : 0)))));
            var terrain = new Terrain(new CorridorProfile(ground, line, corridor).Segments());
            for (double x = -1; x < 5; x += 0.0137)
            {
                double[] across = [.. Across(x, 50)];
                var tracks = corridor.Tracks.SelectMany(track => new[] { Height(x, track.Min), Height(x, track.Max) });
                bool stands = terrain.Between(x, x) is [{ Foothold: true }];
                Assert.That(terrain.HeightAt(x) >= across.Max() - 1e-6, $"seed {seed} at {x}");
                Assert.That(!stands || tracks.All(z => Math.Abs(z - terrain.HeightAt(x)) < 1e-6), $"seed {seed} at {x}");

                // A sliver can lie between two samples, so ground that looks level is looked at closely.
                var closely = across.Concat(Across(x, 20_000));
                Assert.That(stands || !closely.All(z => Math.Abs(z - across[0]) < 1e-9), $"seed {seed} at {x}");
                footholds += stands ? 1 : 0;
                covers += !stands && double.IsFinite(across.Max()) ? 1 : 0;
            }

            double Draw(double least, double most) => least + (most - least) * random.NextDouble();

            IEnumerable<double> Across(double x, int steps) =>
                Enumerable.Range(-steps, 2 * steps + 1).Select(i => Height(x, i * corridor.HalfWidth / steps));

            double Height(double x, double y) => ground.HeightAt(line.ToWorld(new(x, y, 0)).X, line.ToWorld(new(x, y, 0)).Y);
        }

        Assert.That(Math.Min(footholds, covers), Is.GreaterThan(1000));
    }

    private static Scenario Read(string[] platforms) => ScenarioFile.Read(
        YamlFile.Parse("scenario.yaml", $"platforms: [{string.Join(", ", platforms)}]\nstart: {{x: 0}}\ngoal: {{x: [1.5, 2]}}"));

    private static Scenario? Cut(params string[] platforms) => StraightSection.Of(Read(platforms), Go2);

    private static void AssertGround(Scenario section, double within, params Segment[] expected)
    {
        var found = section.Terrain.Segments.Where(segment => segment.To.X - segment.From.X > within).ToArray();
        Assert.That(found.Select(Kind), Is.EqualTo(expected.Select(Kind)));
        Assert.That(found.SelectMany(Ends), Is.EqualTo(expected.SelectMany(Ends)).Within(within));

        static (bool, double?) Kind(Segment segment) => (segment.Foothold, segment.Friction);

        static double[] Ends(Segment segment) => [segment.From.X, segment.From.Z, segment.To.X, segment.To.Z];
    }
}
