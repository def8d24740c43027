using Jerboa.Checking;
using Jerboa.Planning;

namespace Jerboa.Tests.Model;

/// <summary>Maps of known ground are cut back into it.</summary>
public class HeightMapTests
{
    private const double Cell = 0.04;

    /// <summary>
    /// A plane through 400 cells with 5 mm of noise is off by 0.7 mm at a corner, and by 0.0011 rad: this is over 4 sigma.
    /// </summary>
    private const double HeightError = 0.003, TiltError = 0.005;

    /// <summary>A stone of 0.8 m that loses a whole cell on each side keeps 81%.</summary>
    private const double LeastKept = 0.8;

    private static readonly Landscape BoxOnFloor = new([Level(0, 0, 2.4, 1.6), Level(0.4, 0.25, 0.9, 0.9, yaw: 0.4)]);

    [Test]
    public void EachStoneIsOnePlaneInsideItsEdges([Values(0.02, Cell)] double cell, [Values(0, 0.005)] double noise)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var real = Stones.Course(seed).Space!.Ground;
            AssertMatches(real, new Mapper { Cell = cell, Noise = noise }.Map(real, seed), seed);
        }
    }

    [Test]
    public void NoiseThatAFilterHasSmoothedMakesNoHills([Range(0, 2)] int seed)
    {
        Landscape real = new([Level(0, 0, 2, 2)]);
        AssertMatches(real, Smoothed(new Mapper().Map(real, seed)), seed);
    }

    [Test]
    public void RoundedHeightsMakeNoTerraces([Values(0.01, 0.03, 0.1)] double slope)
    {
        Landscape real = new([Level(-2, 0, 2, 2), new(Platform.Rectangle(new(0, 0, 0.2), 1.6, 1, Basis.World.AboutY(slope)))]);
        var map = new Mapper { Noise = 0 }.Map(real, 1);
        AssertMatches(real, map with { Heights = Array.ConvertAll(map.Heights, z => 0.004 * Math.Round(z / 0.004)) }, 1);
    }

    [Test]
    public void ABlurredBoxIsSolidToItsRealEdgesAndItsBlurIsNoFoothold([Values] bool smoothed, [Range(0, 2)] int seed)
    {
        var map = new Mapper().Map(BoxOnFloor, seed);
        var found = Mapper.GroundOf(smoothed ? Smoothed(map) : map);
        var box = BoxOnFloor.Platforms[1];
        Assert.That(BoxOnFloor.Platforms.Select(stone => MapMatch.Of(BoxOnFloor, stone, found)),
            Has.All.Matches<MapMatch>(match => match is { Planes: 1, Kept: > 0.6, Height: < HeightError }));
        Assert.That(MapMatch.Places(box).Where(at => found.HeightAt(at.X, at.Y) < at.Z - found.Tolerance), Is.Empty);
    }

    [Test]
    public void ALoneMissingCellIsBridgedWithANoteAndAHoleIsNot()
    {
        var found = Floor((x, y) => (x, y) is (5, 5) or (12 or 13, 12 or 13) ? double.NaN : 0);
        Assert.That(found.At(5 * Cell, 5 * Cell)!.Foothold);
        Assert.That(found.Notes, Has.One.StartsWith("1 cell with no height was bridged"));
        Assert.That(MapMatch.Places(Level(12.5 * Cell, 0, 2 * Cell, 2 * Cell, y: 12.5 * Cell)),
            Has.None.Matches<Xyz>(at => found.At(at.X, at.Y) is { Foothold: true }));
    }

    [Test]
    public void APostOneCellThinAndAStepOfACentimetreAreKept()
    {
        var found = Floor((x, y) => (x, y) == (5, 5) ? 0.3 : x < 10 ? 0 : 0.01);
        Assert.That(found.At(5 * Cell, 5 * Cell), Has.Property("Foothold").False.And.Property("Top").EqualTo(0.3));
        Assert.That((double[])[found.HeightAt(Cell, Cell), found.HeightAt(18 * Cell, Cell)], Is.EqualTo([0, 0.01]).Within(1e-9));
    }

    [Test]
    public void TooMuchNoiseIsRefusedWithItsSize() => Assert.That(
        () => Mapper.GroundOf(new Mapper { Noise = 0.026 }.Map(BoxOnFloor, 0)),
        Throws.TypeOf<InputException>().With.Message.Matches(@"has 2[5-8]\.\d mm of noise"));

    [Test]
    public void APlanFromAMapSaysSoHoldsInItsFileAndStandsOnTheRealGround()
    {
        Landscape real = new([Level(0, 0, 0.9, 1), Level(1.05, 0.1, 1, 1)]);
        var clean = StraightSection.Under(new(real, default, new(new(0.85, 1.3), null, null)));
        var result = new Planner(Artifact.Load(Checkout.ArtifactFile("go2"))).Plan(new Mapper().Scan(clean, seed: 3));
        var plan = PlanFile.Parse("plan.json", PlanFile.Serialize(result.Plan ?? throw new AssertionException(result.Reason!)));
        Assert.That(plan.Notes[0], Does.Contain("mm of noise to 2 planes"));
        Assert.That(Checker.Passes(plan));
        var feet = plan.Trajectory.Phases.SelectMany(phase => new[] { phase.Back, phase.Front }).OfType<Planted>();
        Assert.That(feet.Max(leg => Math.Abs(leg.Foot.Z - real.HeightAt(leg.Foot.X, 0))), Is.LessThan(HeightError));
    }

    private static void AssertMatches(Landscape real, HeightMap map, int seed)
    {
        var found = Mapper.GroundOf(map);
        Assert.That(MapMatch.Overhang(real, found), Is.Not.Positive, $"seed {seed}");
        Assert.That(
            real.Platforms.Select(stone => MapMatch.Of(real, stone, found)),
            Has.All.Matches<MapMatch>(match =>
                match is { Planes: 1, Kept: > LeastKept, Height: < HeightError, Tilt: < TiltError }),
            $"seed {seed}");
    }

    private static Platform Level(double x, double z, double length, double width, double yaw = 0, double y = 0) =>
        new(Platform.Rectangle(new(x, y, z), length, width, Basis.World.AboutZ(yaw)));

    /// <summary>Twenty cells each way, from the height of each by its column and row.</summary>
    private static Landscape Floor(Func<int, int, double> height) =>
        Mapper.GroundOf(new([.. Enumerable.Range(0, 400).Select(i => height(i % 20, i / 20))], 20, default, (Cell, Cell)));

    /// <summary>Each known cell as the mean of the known ones among the nine about it.</summary>
    private static HeightMap Smoothed(HeightMap map) => map with
    {
        Heights = [.. map.Heights.Select((z, cell) => double.IsNaN(z) ? z : Enumerable.Range(0, 9)
            .Select(i => map.Heights[cell + (i / 3 - 1) * map.Columns + i % 3 - 1]).Where(double.IsFinite).Average())],
    };
}
