using System.Text;

namespace Jerboa.Tests.Files;

public class ProfileFileTests
{
    private const string Task = "\nstart: {x: 0}\ngoal: {x: [1, 1.2]}";

    /// <summary>A floor, a gap, and a higher floor with a step.</summary>
    private static readonly Segment[] Ground = [Scans.Level(-0.5, 0.25, 0), Scans.Level(0.5, 1, 0.1), Scans.Level(1, 1.5, 0.2)];

    [TestCase("[[-0.5, 0], [0.25, 0], [0.3, null], [0.5, 0.1], [1, 0.1], [1, 0.2], [1.5, 0.2]]")]
    [TestCase("[[1.5, 0.2], [1, 0.2], [1, 0.1], [0.5, 0.1], [0.3, ], [0.25, .nan], [0.25, 0], [-0.5, 0]]")]
    public void AnOutlineIsDrawnExactly(string points)
    {
        var terrain = ScenarioFile.Read(YamlFile.Parse("scenario.yaml", $"profile: {points}{Task}")).Terrain;
        Assert.That(terrain.Segments, Is.EqualTo(Ground));
        Assert.That(terrain.Scan, Is.Null);
    }

    [TestCase("-0.5,0|0.25,0|0.3,|0.5,0.1|1,0.1|1,0.2|1.5,0.2")]
    [TestCase("\uFEFFx;z\r|-0,5;0\r|0,25;0\r|0,3;\r|0,5;0,1\r|1;0,1\r|1;0,2\r|1,5;0,2\r|;\r")]
    [TestCase("sep=;|1,5;0,2|1;0,2|1;0,1|0,5;0,1|0,3;#N/A|0,25;0|-0,5;0")]
    [TestCase("Scan,2024||Z (m),note,X [m]|0,\"a, b; c\",-0.5|0,,0.25|NaN,,0.3|0.1,,0.5|0.1,,1|0.2,,1|0.2,,1.5")]
    [TestCase("\"-0,5\",0|\"0,25\",0|\"0,3\",|\"0,5\",\"0,1\"|1,\"0,1\"|1,\"0,2\"|\"1,5\",\"0,2\"")]
    [TestCase("\tHöhe\tx|\t0\t-0,5|\t0\t0,25|\t\t0,3|\t0,1\t0,5|\t0,1\t1|\t0,2\t1|\t0,2\t1,5")]
    [TestCase("# z x|0  -5e-1|0 0.25|nan 0.3|0.1 0.5|0.1 1|0.2 1|0.2 1.5")]
    [TestCase("# from a map, smoothed|x, y|-0.5, 0|0.25, 0|0.3|0.5, 0.1|1, 0.1|1, 0.2|1.5, 0.2")]
    [TestCase("x,z,time|m,m,s|-0.5,0|0.25,0|0.3,|0.5,0.1|1,0.1|1,0.2|1.5,0.2")]
    [TestCase("up,x|[m],[m]|0,-0.5|0,0.25|,0.3|0.1,0.5|0.1,1|0.2,1|0.2,1.5")]
    [TestCase("\"x\" \"z\"|\"1\" -0.5 0|\"2\" 0.25 0|\"3\" 0.3 NA|\"4\" 0.5 0.1|\"5\" 1 0.1|\"6\" 1 0.2|\"7\" 1.5 0.2")]
    public void ACsvReadsTheSameAsAnySpreadsheetSavesIt(string rows) => Assert.That(Load(rows).Segments, Is.EqualTo(Ground));

    [TestCase("x,z|0,0|1,O.1", "scan.csv:3:3: z of this row is 'O.1', but must be a finite number")]
    [TestCase("x,z|0,0|,0.1", "scan.csv:3:1: x of this row is '', but must be")]
    [TestCase("x,z|#DIV/0!,0|0,0|1,0", "scan.csv:2:1: x of this row is '#DIV/0!'")]
    [TestCase("x,z|0,0|0,5,0,1", "scan.csv:3:5: this row has more than 2 values")]
    [TestCase("0,0,0|1,0,0", "scan.csv:1:1: the table has more than two columns: name x and z")]
    [TestCase("x,z_mm|0,0|1,0", "scan.csv:1:3: the column 'z_mm' is in mm, but must be in metres")]
    [TestCase("along,up|mm,mm|0,0|300,0", "scan.csv:2:1: the column 'mm' is in mm, but must be in metres")]
    [TestCase("x,z|(m),(cm)|0,0|1,0", "scan.csv:2:5: the column '(cm)' is in cm, but must be in metres")]
    [TestCase("Units: cm|x,z|0,0|100,0", "scan.csv:1:1: this line says that the values are in cm")]
    [TestCase("x,depth|0,0|1,0", "scan.csv:1:3: the column 'depth' may count downward")]
    [TestCase("x,height,z|0,0.5,0|1,0.5,0", "scan.csv:1:10: both 'height' and 'z' could be the column of z")]
    [TestCase("x,y,z|0,0,0|0,0.4,0.2|1,0,0|1,0.4,0.2", "scan.csv:1:3: the column y runs from 0 to 0.4")]
    [TestCase("0,0|1,0|0.9,1|2,1", "scan.csv:3:1: this row turns back from x = 1 to 0.9")]
    [TestCase("0,0|1,0|1,1|1,0|2,0", "scan.csv:3:1: this row is ground with no width at x = 1")]
    [TestCase("0,|1,", "scenario.yaml:1:10: profile has no ground")]
    [TestCase("x,z", "scan.csv: has 0 rows of numbers")]
    [TestCase("", "scan.csv: has 0 rows of numbers")]
    public void AMistakeGetsItsFileLineAndCause(string rows, string message) =>
        Assert.That(Assert.Throws<InputException>(() => Load(rows))!.Message, Does.Contain(message));

    [TestCase("profile: nowhere.csv", "1:10: profile names 'nowhere.csv', but there is no such file")]
    [TestCase("profile: [[0, 0], [1, 0]]\nterrain: []", "1:10: profile stands in place of 'terrain'")]
    [TestCase("profile: [[0, 0], [1, 0,5]]", "1:19: profile[1] has 3 entries")]
    public void AMistakeInTheKeyGetsItsLine(string key, string message) => Assert.That(
        Assert.Throws<InputException>(() => ScenarioFile.Read(YamlFile.Parse("scenario.yaml", key + Task)))!.Message,
        Does.Contain(message));

    [Test]
    public void APlanDoesNotReplaceItsOwnScan()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["scan.csv"], "-1,0\n2,0");
        File.WriteAllText(folder["scenario.yaml"], $"profile: scan.csv{Task}");
        string[] arguments = ["plan", Checkout.ArtifactFile("ding2020"), folder["scenario.yaml"], "--out", folder["scan.csv"]];
        Assert.That(Shell.Run(Checkout.Built("jerboa"), arguments).Error, Does.Contain("scan.csv"));
        Assert.That(File.ReadAllText(folder["scan.csv"]), Is.EqualTo("-1,0\n2,0"));
    }

    private static Terrain Load(string rows)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["scan.csv"], Encoding.UTF8.GetBytes(rows.Replace('|', '\n')));
        File.WriteAllText(folder["scenario.yaml"], $"profile: scan.csv{Task}");
        return Scenario.Load(folder["scenario.yaml"]).Terrain;
    }
}
