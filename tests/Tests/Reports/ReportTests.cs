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
            var foot = Snapshots.Foot(plan.Robot, sample, Leg.Back);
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
    public void ThePageOfABrokenPlanSaysSoWhateverItsFlag()
    {
        using var folder = new ScratchFolder();
        Report.Save(folder["page.html"], Hop.Paper.Plan().WithRobot(robot => robot with { Friction = 0.1 }));
        Assert.That(
            File.ReadAllText(folder["page.html"]), Does.Contain("Breaks a rule: friction").And.Not.Contain("Every rule holds"));
    }
}
