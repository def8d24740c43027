using System.Globalization;
using System.Xml.Linq;
using Jerboa.Reports;
using Jerboa.Simulation;
using Jerboa.Tests.Simulation;
using static Jerboa.Tests.Reports.PictureTests;

namespace Jerboa.Tests.Reports;

public class SpaceReportTests
{
    private const string Name = "</script><b>x";

    /// <summary>A hash of the pixels of the view in perspective.</summary>
    private const string Drawing = """
        (({ width, height } = byId('scene')) => byId('scene').getContext('2d').getImageData(0, 0, width, height).data
          .reduce((hash, byte) => (31 * hash + byte) | 0, 0))()
        """;

    /// <summary>How many of its pixels have the torso's colour.</summary>
    private const string TorsoPixels = """
        (({ width, height } = byId('scene')) =>
          new Uint32Array(byId('scene').getContext('2d').getImageData(0, 0, width, height).data.buffer)
            .filter(pixel => pixel === 0xffab9687).length)()
        """;

    /// <summary>Where the last leg of the run ends in the view from above [m, world].</summary>
    private const string MappedFoot = """
        (() => {
          const run = document.querySelector('#map .outline'), { x, y } = run.getPointAtLength(run.getTotalLength());
          return [(x - data.map.origin[0]) / data.map.scale, (data.map.origin[1] - y) / data.map.scale];
        })()
        """;

    private static readonly Placement Frame = new(3, -2, 2);

    private static Plan Hop { get; } = Lifted.Of(BodyRig.Hop, Frame) with { Notes = [Name] };

    /// <summary>The hop, with a wall 2 m high at some distances to its left [m].</summary>
    private static Plan Walled(params double[] lefts)
    {
        var space = Hop.Scenario.Space!;
        var axes = Basis.World.AboutZ(Frame.Yaw);
        var walls = lefts.Select(left => new Platform(Platform.Rectangle(Frame.ToWorld(new(0, left, 2)), 4, 0.1, axes)));
        space = space with { Ground = new([.. space.Ground.Platforms, .. walls]) };
        return Hop with { Scenario = Hop.Scenario with { Space = space } };
    }

    [Test]
    public async Task ThePageTurnsPlaysAndShowsARunOffline()
    {
        const double Time = 0.65;
        using var folder = new ScratchFolder();
        var rows = TrajectoryCsv.Samples(Hop.Trajectory, 1000).Select(Askew).ToList();
        TrajectoryCsv.Save(folder["run.csv"], [.. rows, rows[^1] with { Time = 2, Pose = new(double.NaN, 0, 0) }]);
        Report.Save(folder["page.html"], Walled(0.5), folder["run.csv"]);

        await using var chromium = await Chromium.Open(folder["page.html"]);
        var page = chromium.Page;
        Assert.That(await page.InnerTextAsync(".stage"), Does.Contain(Name));
        Assert.That(await page.Locator("#map .footprint").CountAsync(), Is.EqualTo(8));

        await page.FillAsync("#scrub", Time.ToString(CultureInfo.InvariantCulture));
        var real = Askew(Hop.Trajectory.At(Time));
        var foot = real.Posture().Position + new SpatialBody(SpaceRig.Go2, real.Posture())[3].Foot;
        Assert.That(await page.EvaluateAsync<double[]>(MappedFoot), Is.EqualTo((double[])[foot.X, foot.Y]).Within(2e-3));
        var legend = page.Locator("#plots .card", new() { HasText = "Abduction angle" }).Locator(".u-value");
        Assert.That((await legend.AllTextContentsAsync()).TakeLast(8), Is.EqualTo("0 0 0 0 0 0 0 0.3".Split(' ')));

        await page.CheckAsync("#close");
        Assert.That(await page.EvaluateAsync<int>(TorsoPixels), Is.GreaterThan(1000));
        List<int> drawings = [await page.EvaluateAsync<int>(Drawing)];
        await page.PressAsync("#scene", "ArrowDown");
        drawings.Add(await page.EvaluateAsync<int>(Drawing));
        await page.PressAsync("#scene", "ArrowUp");
        Assert.That(await page.EvaluateAsync<int>(TorsoPixels), Is.GreaterThan(1000));

        // Half a turn takes the eye behind the wall.
        var scene = page.Locator("#scene");
        await scene.DragToAsync(
            scene, new() { SourcePosition = new() { X = 9, Y = 9 }, TargetPosition = new() { X = 386, Y = 9 } });
        Assert.That(await page.EvaluateAsync<int>(TorsoPixels), Is.Zero);
        drawings.Add(await page.EvaluateAsync<int>(Drawing));
        await chromium.Swipe("#scene", right: 377);
        Assert.That(await page.EvaluateAsync<int>(TorsoPixels), Is.GreaterThan(1000));

        int paused = await page.EvaluateAsync<int>(Drawing);
        await page.SelectOptionAsync("#speed", "1");
        await page.ClickAsync("#play");
        await page.WaitForFunctionAsync("() => now === span.max && frame === null");
        Assert.That(await page.EvaluateAsync<int>(Drawing), Is.Not.EqualTo(paused));
        Assert.That(drawings, Is.Unique);
        Assert.That(await chromium.FitsIn(360));
        Assert.That(chromium.Problems, Is.Empty);

        // A run that is off to one side and rolled, with one leg out.
        static Sample Askew(Sample row)
        {
            var (spatial, limbs) = (row.Spatial!.Value, row.Spatial.Value.Limbs);
            limbs = limbs with { BackLeft = limbs.BackLeft with { Abduction = new(0.3, 0, 0) } };
            return row with { Spatial = spatial with { Y = spatial.Y + 0.05, Roll = 0.2, Limbs = limbs } };
        }
    }

    [Test]
    public void ThePictureLooksPastAWallAndHidesWhatIsBehindOne()
    {
        using var folder = new ScratchFolder();
        Assert.That(HiddenShare(Walled(0.5)), Is.Zero);
        Assert.That(HiddenShare(Walled(-0.5)), Is.Zero);
        Assert.That(HiddenShare(Walled(-0.5, 0.5)), Is.EqualTo(1));

        double HiddenShare(Plan plan)
        {
            Snapshots.Save(folder["jump.svg"], plan);
            var svg = XElement.Load(folder["jump.svg"]);
            var ends = Styled(svg, "skin").SelectMany(PointsOf).ToList();
            Assert.That(ends.Select(end => end.X), Is.Not.Empty.And.All.InRange(0, (double)svg.Attribute("width")!));
            Assert.That(ends.Select(end => end.Z), Has.All.InRange(0, (double)svg.Attribute("height")!));
            return Styled(svg, "solid").Average(link => IsMasked(svg, link) ? 1 : 0);
        }

        static bool IsMasked(XElement svg, XElement link) => svg.Descendants()
            .Where(mask => $"url(#{mask.Attribute("id")?.Value})" == link.Attribute("mask")?.Value)
            .Elements(svg.Name.Namespace + "polygon")
            .Any(polygon => Holds(PointsOf(polygon), PointsOf(link.Elements().First())[0]));

        static bool Holds(Vector2d[] corners, Vector2d point) => corners
            .Select((corner, i) => Math.Sign((corner - point).Wedge(corners[(i + 1) % corners.Length] - point)))
            .Distinct().Count() == 1;
    }

    [Test]
    public void TheLastFacePaintedOnALineOfSightIsTheGroundThatItMeets([Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        var blocks = Enumerable.Range(0, 12).Select(_ => new Platform(Platform.Rectangle(
            new(random.Within(1), random.Within(1), 0.35 + random.Within(0.25)), 0.5, 0.3,
            Basis.World.AboutZ(random.Within(3)).AboutX(random.Within(0.3)))));
        var ground = new Landscape([SpaceRig.Bank(), .. blocks]);
        var tree = new TerrainFaces(new(ground, default, default), new(-4, 4), new(-4, 4), legLength: 0.4).ToTree();
        for (int probe = 0; probe < 40; probe++)
        {
            Xyz eye = new(random.Within(3), random.Within(3), 2 + random.Within(1));
            Xyz aim = new(random.Within(1), random.Within(1), -0.01);
            var met = Enumerable.Range(0, 4001).Select(step => eye + step / 4000.0 * (aim - eye))
                .First(point => point.Z < ground.HeightAt(point.X, point.Y));
            var painted = FaceTree.SeenFrom(tree, eye).Last(face => face.Covers(aim, eye));
            Assert.That(painted.Over(met), Is.InRange(-2e-3, 0), $"from {eye} to {aim}");
        }
    }

    [Test]
    public void ATaskWithNoPlanIsDrawnFromAbove()
    {
        using var folder = new ScratchFolder();
        var scenario = Scenario.Load(Checkout.ScenarioFile("go2", "space/corner"));
        TerrainPicture.Save(folder["no.svg"], BodyRig.Go2, scenario, new(Name, default, default, 1, Proved: false, []));
        var svg = XElement.Load(folder["no.svg"]);
        Assert.That(svg.Value, Does.Contain(Name).And.Contain("z 0.2"));

        // The goal is 0.5 m along x, and begins 0.75 m ahead of the start and 1.9 m to its left.
        Vector2d[] start = PointsOf(Styled(svg, "start").Single()), goal = PointsOf(Styled(svg, "goal-area").Single());
        var (ahead, down) = 0.5 / (goal[1].X - goal[0].X) * (goal[0] - start[0]);
        Assert.That((ahead, -down), Is.EqualTo((0.75, 1.9)).Within(1e-3));
    }

    [Test]
    public void APlanarPlanOnASectionKeepsThePlanarPage()
    {
        using var folder = new ScratchFolder();
        Report.Save(folder["page.html"], BodyRig.Hop with { Scenario = Hop.Scenario });
        Assert.That(
            File.ReadAllText(folder["page.html"]), Does.Contain("<svg class=\"scene\" id=\"scene\"").And.Not.Contain("<canvas"));
    }

    /// <summary>[px], to the right and down.</summary>
    private static Vector2d[] PointsOf(XElement shape) =>
    [
        .. from point in ((string)shape.Attribute("points")!).Split(' ')
           let parts = Array.ConvertAll(point.Split(','), part => double.Parse(part, CultureInfo.InvariantCulture))
           select new Vector2d(parts[0], parts[1]),
    ];
}
