using System.Globalization;
using System.Xml.Linq;
using Jerboa.Reports;
using Jerboa.Tests.Checking;

namespace Jerboa.Tests.Reports;

public class PictureTests
{
    [Test]
    public void SnapshotsShowEveryRestAndFlightInsideThePicture([Values(0, -1e6)] double origin)
    {
        using var folder = new ScratchFolder();
        var plan = (Hop.Paper with { Origin = new(origin, 0), Count = 3 })
            .Plan().WithRobot(robot => robot with { Name = "</svg>&\u0001" });
        Snapshots.Save(folder["jump.svg"], plan);
        var svg = XElement.Load(folder["jump.svg"]);
        Assert.That(svg.Elements().First().Value, Does.StartWith("</svg>&\\x01"));
        Assert.That(Styled(svg, "robot").Count(), Is.InRange(7, 13));
        Assert.That(Styled(svg, "footprint").Count(), Is.EqualTo(8));
        AssertInside(svg, Styled(svg, "joint"));
    }

    [Test]
    public void ATerrainPictureMarksTheObstacleAndTheReach()
    {
        using var folder = new ScratchFolder();
        var scenario = Scenario.Load(Checkout.ScenarioFile("ding2020", "impossible-platform"));
        var obstacle =
            new Obstacle("the <4 m> rise", new(0.3, 0), new(0.5, 4), 1.5, Proved: true, [new(-3, 0), new(0.3, 2.5), new(3.6, 0)]);
        TerrainPicture.Save(folder["no.svg"], Hop.Paper.Robot, scenario, obstacle);
        var svg = XElement.Load(folder["no.svg"]);
        Assert.That(svg.Value, Does.Contain("the <4 m> rise").And.Contain("1.5 m short").And.Contain("physical bound"));
        Assert.That(Styled(svg, "reach-edge").Count(), Is.EqualTo(1));
        AssertInside(svg, Styled(svg, "missed").Where(element => element.Name.LocalName == "circle"));

        TerrainPicture.Save(folder["no.svg"], Hop.Paper.Robot, scenario, null);
        Assert.That(Styled(XElement.Load(folder["no.svg"]), "missed"), Is.Empty);
    }

    [Test]
    public void PicturesOfABodyShowItsShapesAndItsFeetOnTheGround()
    {
        using var folder = new ScratchFolder();
        var plan = BodyHop.Go2.Plan();
        Snapshots.Save(folder["jump.svg"], plan);
        TerrainPicture.Save(folder["no.svg"], plan.Robot, plan.Scenario, null);
        foreach (var svg in (XElement[])[XElement.Load(folder["jump.svg"]), XElement.Load(folder["no.svg"])])
        {
            var standing = Styled(svg, "robot").First();
            double ground = Numbers(Styled(svg, "foothold").Single(), "d")[1];
            var soles = Styled(standing, "foot")
                .Select(foot => Numbers(foot, "points")[1] + Numbers(foot, "stroke-width")[0] / 2);
            Assert.That(Styled(standing, "shape").Count(), Is.EqualTo(plan.Robot.Model.Shapes.Length));
            Assert.That(soles, Has.Exactly(2).EqualTo(ground).Within(0.02));
        }

        Assert.That(Styled(XElement.Load(folder["jump.svg"]), "footprint").Count(), Is.EqualTo(4));

        static double[] Numbers(XElement element, string name) => Array.ConvertAll(
            element.Attribute(name)!.Value.Split([' ', ',', 'M', 'L'], StringSplitOptions.RemoveEmptyEntries),
            number => double.Parse(number, CultureInfo.InvariantCulture));
    }

    [Test]
    public void CeilingsFrictionAndTheApexAreDrawn()
    {
        using var folder = new ScratchFolder();
        var plan = Hop.Backflip.Plan() with { Scenario = Scenario.Load(Files.FrozenSampleTests.Sample("scenario.yaml", 2)) };
        Snapshots.Save(folder["flip.svg"], plan);
        var svg = XElement.Load(folder["flip.svg"]);
        Assert.That(svg.Value, Does.Contain("friction 0.5"));
        Assert.That(((string[])["ceiling", "own-friction", "apex"]).Select(style => Styled(svg, style)), Has.All.Not.Empty);
    }

    internal static IEnumerable<XElement> Styled(XElement svg, string style) =>
        svg.Descendants().Where(element => element.Attribute("class")?.Value.Split(' ').Contains(style) ?? false);

    private static void AssertInside(XElement svg, IEnumerable<XElement> dots)
    {
        Assert.That(dots.Select(dot => Number(dot, "cx")), Is.Not.Empty.And.All.InRange(0, Number(svg, "width")));
        Assert.That(dots.Select(dot => Number(dot, "cy")), Has.All.InRange(0, Number(svg, "height")));

        static double Number(XElement element, string name) =>
            double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);
    }
}
