using System.Globalization;
using Jerboa.Reports;
using Jerboa.Tests.Checking;
using Microsoft.Playwright;

namespace Jerboa.Tests.Reports;

public class ReportTests
{
    private const string Name = "</script><b>x";

    /// <summary>The end of the back leg as it is drawn [m, world].</summary>
    private const string DrawnFoot = """
        (() => {
          const leg = document.querySelector('#scene .leg.back'), end = leg.getPointAtLength(leg.getTotalLength());
          return [data.scene.left + end.x / data.scene.scale, data.scene.top - end.y / data.scene.scale];
        })()
        """;

    /// <summary>Each shape's first end and radius as it is drawn [m, world].</summary>
    private const string DrawnShapes = """
        [...document.querySelectorAll('#scene .shape')].flatMap(shape => {
          const { x, y } = shape.getPointAtLength(0), { left, top, scale } = data.scene;
          return [left + x / scale, top - y / scale, parseFloat(shape.style.strokeWidth) / 2 / scale];
        })
        """;

    /// <summary>The labels of the scene that show, but not whole.</summary>
    private const string CutLabels = """
        [...document.querySelectorAll('#scene text')].filter(text => {
          const label = text.getBoundingClientRect(), scene = text.ownerSVGElement.getBoundingClientRect();
          const straddles = (low, high) =>
            [scene[low], scene[high]].some(edge => label[low] < edge - 1 && edge + 1 < label[high]);
          const isBeside = label.right < scene.left || label.left > scene.right;
          return text.style.visibility !== 'hidden' && !isBeside && (straddles('left', 'right') || straddles('top', 'bottom'));
        }).length
        """;

    [Test]
    public void ThePageNamesABodysThinnestMargin()
    {
        // The chin is a disc of 0.0472 m at x = 0.293 m, and the hop only rises past this wall.
        using var folder = new ScratchFolder();
        var plan = (BodyHop.Go2 with { Velocity = new(0, 0.9) }).Plan();
        double wall = plan.Trajectory.At(0).Pose.X + 0.293 + 0.0472 + 0.012;
        Terrain walled = new([new(new(-1, 0), new(wall, 0)), new(new(wall, 1), new(2, 1))]);
        Report.Save(folder["page.html"], plan with { Scenario = plan.Scenario with { Terrain = walled } });
        Assert.That(
            File.ReadAllText(folder["page.html"]), Does.Match("<tr class=\"bad\"><td>the torso -?[0-9]+ mm from the terrain"));
    }

    [Test]
    public async Task ThePageAnimatesScrubsAndOverlaysARunOffline()
    {
        using var folder = new ScratchFolder();
        var plan = (Hop.Paper with { Origin = new(1e6, 50), Count = 2 }).Plan()
            .WithRobot(robot => robot with { Name = Name }) with
        { Notes = [Name] };
        plan.Save(folder["plan.json"]);
        var rows = TrajectoryCsv.Samples(plan.Trajectory, 2000).Select(row => row with { Time = row.Time + 0.5 }).ToList();
        TrajectoryCsv.Save(
            folder["run.csv"], [rows[0] with { Time = 0 }, .. rows, rows[^1] with { Time = 2, Pose = new(double.NaN, 0, 0) }]);
        var outcome =
            Shell.RunIn(folder.Root, Checkout.Built("jerboa"), "report", "plan.json", "--log", "run.csv", "--out", "page.html");
        Assert.That((outcome.Exit, outcome.Error), Is.EqualTo((0, "")));

        await using var chromium = await Chromium.Open(folder["page.html"]);
        var page = chromium.Page;
        Assert.That(await page.InnerTextAsync("h1"), Is.EqualTo(Name));
        Assert.That(await page.InnerTextAsync("#verdict"), Is.EqualTo("Every rule holds"));
        Assert.That(await page.InnerTextAsync(".stage"), Does.Contain(Name).And.Contain("0 s here is 0.500 s in the log"));
        Assert.That(
            await page.Locator(".lane i").CountAsync(), Is.EqualTo(4 * 3), "three stances for each foot, planned and run");

        foreach (double time in (double[])[0.1, 0.3])
        {
            await page.FillAsync("#scrub", time.ToString(CultureInfo.InvariantCulture));
            var sample = plan.Trajectory.At(time);
            var foot = plan.Robot.Foot(Leg.Back, sample);
            Assert.That(await page.EvaluateAsync<double[]>(DrawnFoot), Is.EqualTo((double[])[foot.X, foot.Z]).Within(1e-3));
            Assert.That(await page.GetAttributeAsync("#scene .cone.back", "d"), sample.Back.Contact ? Is.Not.Empty : Is.Empty);
            var legend = await page.Locator("#plots .card", new() { HasText = "Knee torque" })
                .Locator(".u-value").AllTextContentsAsync();
            Assert.That(double.Parse(legend[1], CultureInfo.InvariantCulture), Is.EqualTo(sample.Back.Torque.Knee).Within(0.02));
            Assert.That(double.Parse(legend[3], CultureInfo.InvariantCulture),
                Is.EqualTo(sample.Back.Torque.Knee).Within(0.1), "the run");
        }

        await page.Locator(".u-over").First.ClickAsync();
        Assert.That(await page.EvaluateAsync<double>("now"), Is.EqualTo(0.5).Within(0.02), "the middle of -0.5 to 1.5 s");

        // A drag zooms every plot away from the cursor, and a double click brings them back.
        var area = page.Locator(".u-over").First;
        await area.DragToAsync(
            area, new() { SourcePosition = new() { X = 2, Y = 9 }, TargetPosition = new() { X = 40, Y = 9 }, Steps = 4 });
        await Assertions.Expect(page.Locator(".u-over .now:visible")).ToHaveCountAsync(0, new() { Timeout = 30_000 });
        await area.DblClickAsync();
        await Assertions.Expect(page.Locator(".u-over .now:visible")).ToHaveCountAsync(12, new() { Timeout = 30_000 });

        await page.SelectOptionAsync("#speed", "1");
        await page.ClickAsync("#play");
        await page.WaitForFunctionAsync("() => now === span.max && frame === null");
        await page.Locator("tr", new() { HasText = "goal" }).Locator("button").ClickAsync();
        Assert.That(await page.EvaluateAsync<double>("now"), Is.EqualTo(plan.Trajectory.Duration).Within(1e-6));
        Assert.That(await chromium.FitsIn(360));
        Assert.That(chromium.Problems, Is.Empty);
    }

    [Test]
    public async Task ThePageOfABodyShowsItsShapesItsMotorsAndARunInSpace()
    {
        const double Time = 0.65;
        using var folder = new ScratchFolder();
        var plan = BodyHop.Go2.Plan();
        var rows = TrajectoryCsv.Samples(plan.Trajectory, 2000);
        TrajectoryCsv.Save(folder["run.csv"], rows.Select(row => row with { Spatial = new(0.01, 0.02, -0.03) }));
        Report.Save(folder["page.html"], plan, folder["run.csv"]);

        await using var chromium = await Chromium.Open(folder["page.html"]);
        var page = chromium.Page;
        await page.EvaluateAsync("time => seek(time)", Time);
        var body = new Multibody(plan.Robot.Model, plan.Trajectory.MovementAt(BodyHop.Push, Time).Posture);
        var shapes = RobotDrawing.Shapes(plan.Robot).Select(shape => body.InWorld(shape))
            .SelectMany(capsule => (double[])[capsule.From.X, capsule.From.Z, capsule.Radius]);
        Assert.That(await page.EvaluateAsync<double[]>(DrawnShapes), Is.EqualTo(shapes).Within(1e-3));

        // The axes reach 8% past the curve of one of the two motors.
        var (knee, motor) = (plan.Trajectory.At(Time).Back, plan.Robot.Body!.Legs.Back.Knee.Motor);
        double[] dot = await page.Locator(".dot.back.knee")
            .EvaluateAsync<double[]>("dot => [dot.style.left, dot.style.bottom].map(percent => parseFloat(percent) / 50 - 1)");
        Assert.That(1.08 * motor.FastestSpeed * dot[0], Is.EqualTo(knee.Rates.Knee).Within(0.02));
        Assert.That(1.08 * motor.BrakeTorque * dot[1], Is.EqualTo(knee.Torque.Knee / 2).Within(0.02));

        foreach (var (title, value) in ((string, string)[])[("Sideways drift", "0.01"), ("Roll", "0.02"), ("Heading", "-0.03")])
        {
            var legend = page.Locator("#plots .card", new() { HasText = title }).Locator(".u-value");
            Assert.That((await legend.AllTextContentsAsync())[^1], Is.EqualTo(value));
        }

        Assert.That(await chromium.FitsIn(390));
        for (double time = 0; time < plan.Trajectory.Duration; time += 0.1)
        {
            await page.EvaluateAsync("time => seek(time)", time);
            Assert.That(await page.EvaluateAsync<int>(CutLabels), Is.Zero);
        }

        Assert.That(chromium.Problems, Is.Empty);
    }

    [Test]
    public async Task TheRulerOfALongCourseShowsWholeWideAndNarrow()
    {
        using var folder = new ScratchFolder();
        Report.Save(folder["page.html"], SharedPlans.Of("go2/bound"));

        await using var chromium = await Chromium.Open(folder["page.html"]);
        foreach (int width in (int[])[1300, 390])
        {
            Assert.That(await chromium.FitsIn(width));
            Assert.That(await chromium.Page.EvaluateAsync<int>(CutLabels), Is.Zero, $"at {width} px");
            await Assertions.Expect(chromium.Page.Locator("#scene").GetByText("0 m", new() { Exact = true })).ToBeVisibleAsync();
        }
    }

    [TestCase("picture.png")]
    [TestCase("page.PDF")]
    public void AnOutputThatIsNeitherPageNorPictureIsRefused(string output)
    {
        using var folder = new ScratchFolder();
        Hop.Paper.Plan().Save(folder["plan.json"]);
        var outcome = Shell.RunIn(folder.Root, Checkout.Built("jerboa"), "report", "plan.json", "--out", output);
        Assert.That((outcome.Exit, File.Exists(folder[output])), Is.EqualTo((2, false)));
        Assert.That(outcome.Error, Does.Contain(output).And.Contain(".html or .svg"));
    }

    [Test]
    public void ThePageOfABrokenPlanSaysSoWhateverItsFlag()
    {
        using var folder = new ScratchFolder();
        Report.Save(folder["page.html"], Hop.Paper.Plan().WithRobot(robot => robot with { Friction = 0.1 }));
        Assert.That(
            File.ReadAllText(folder["page.html"]), Does.Contain("Breaks a rule: friction").And.Not.Contain("Every rule holds"));
    }
}
