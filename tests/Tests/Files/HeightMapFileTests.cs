using System.Text;
using static Jerboa.Support.MapFiles;

namespace Jerboa.Tests.Files;

public class HeightMapFileTests
{
    private const string Grid = "origin: [1, -2], resolution: 0.5", Scaled = $"{Grid}, scale: 0.1";
    private const string Task = "\nstart: {x: 0}\ngoal: {x: [0, 1]}";

    /// <summary>Two rows of three.</summary>
    private static readonly double[] Heights = [0.1, 0.2, 0.4, 0.5, double.NaN, 0.7];

    private static string[] Formats => MapFiles.Formats;

    [TestCase("0.1,0.2,0.4|0.5,nan,0.7", Grid)]
    [TestCase("\uFEFFsep=;\r|0,1;0,2;0,4\r|0,5;;0,7\r|", Grid)]
    [TestCase("# by numpy.savetxt|1e-1 2e-1 4e-1|5e-1 nan 7e-1", Grid)]
    [TestCase(",0,1,2|0,0.1,0.2,0.4|1,0.5,,0.7", Grid)]
    [TestCase("\"V1\" \"V2\" \"V3\"|\"1\" 0.1 0.2 0.4|\"2\" 0.5 NA 0.7", Grid)]
    [TestCase("Units: cm|0,10,30|40,-9999,60", $"{Grid}, scale: 0.01, offset: 0.1, unknown: -9999")]
    [TestCase("1,-2,0.1|1.5,-2,0.2|2,-2,0.4|1,-1.5,0.5|2,-1.5,0.7", "")]
    [TestCase("Z (m);note;y;x|0,7;a;-1,5;2|;;-1,5;1,5|0,5;;-1,5;1|0,4;;-2;2|0,2;;-2;1,5|0,1;;-2;1|0;lower;-2;1", "")]
    public void ACsvReadsTheSameAsAnyProgramSavesIt(string rows, string keys) => AssertIsTheMap(Read(Bytes(rows), keys));

    [Test]
    public void InlineHeightsReadTheSame() => AssertIsTheMap(
        HeightMapFile.ReadMap(YamlFile.Parse("map.yaml", $"{{heights: [[0.1, 0.2, 0.4], [0.5, null, 0.7]], {Grid}}}")));

    [Test]
    public void NumPyArraysReadTheSameInEitherOrder()
    {
        AssertIsTheMap(Read(Npy("<f4", "(2, 3)", [.. Heights.SelectMany(z => BitConverter.GetBytes((float)z))]), Grid));
        AssertIsTheMap(Read(Npy(">i2", "(2, 3)", [0, 1, 0, 5, 0, 2, 255, 255, 0, 4, 0, 7], true), $"{Scaled}, unknown: -1"));
    }

    [Test]
    public void APictureHasItsLeastYAtTheBottomAndIsUnknownWhereTransparent()
    {
        AssertIsTheMap(Read(Png(3, 8, 0, [5, 0, 7], [1, 2, 4]), $"{Scaled}, unknown: 0"));
        AssertIsTheMap(Read(Png(3, 8, 4, [5, 255, 9, 0, 7, 255], [1, 255, 2, 255, 4, 255]), Scaled));
        AssertIsTheMap(Read(Png(3, 16, 0, [1, 5, 0, 0, 1, 7], [1, 1, 1, 2, 1, 4]), $"{Scaled}, offset: -25.6, unknown: 0"));
    }

    [Test]
    public void EachFormatGivesTheStonesThatWereScanned([ValueSource(nameof(Formats))] string format)
    {
        var real = Stones.Course(seed: 1, count: 1).Space!.Ground;
        using var folder = new ScratchFolder();
        var found = Scenario.Load(Save(folder, new Mapper().Map(real, 1), format)).Space!.Ground;
        Assert.That(real.Platforms.Select(stone => MapMatch.Of(real, stone, found)),
            Has.All.Matches<MapMatch>(match => match is { Planes: 1, Kept: > 0.8, Height: < 0.003 }));
    }

    [TestCase("0,0,0|0,O.1,0", Grid, "map:2:3: 'O.1' must be a finite number, or nan")]
    [TestCase("0,0,0|0,0", Grid, "map:2:1: this row has 2 values, but the first has 3")]
    [TestCase("Heights in mm|0,0|0,0", Grid, "map:1:1: this line says that the values are in mm")]
    [TestCase(",0.1,0.2,0.3|-1,0,0,0|-1.1,0,0,0|-1.2,0,0,0", Grid, "map:1:1: the first row and column look like x and y")]
    [TestCase("x,y|0,0|1,0", "", "map:1:1: the header must name x, y and z")]
    [TestCase("x,z|0,0|1,0", "", "map:1:1: the header must name x, y and z")]
    [TestCase("x,y,z_cm|0,0,0|1,1,0", "", "map:1:5: the column 'z_cm' is in cm")]
    [TestCase("x,y,z|0,0,0|1,,0", "", "map:3:1: this row needs both an x and a y")]
    [TestCase("x,y,z|0,0,0|1,0,0", "", "map: has no two rows that differ in y")]
    [TestCase("x,y,z|0,0,0|1,1,0|2,0,0|2.4,1,0|3.4,0,0|4.4,0,0", "", "this point is off the grid")]
    [TestCase("x,y,z|0,0,0|1,1,0", Grid, "origin follows from the file's columns x and y")]
    [TestCase("x,y,z|0,0,0|0.01,0.01,0|30,30,0", "", "map: has 3001 by 3001 cells, but a map has from 1 to 4194304")]
    [TestCase("", Grid, "map: has no rows of numbers")]
    public void AMistakeInACsvGetsItsFileLineAndCause(string rows, string keys, string message) =>
        Assert.That(Error(Bytes(rows), keys), Does.Contain(message));

    [Test]
    public void AMistakeInABinaryFileGetsItsCause()
    {
        Assert.That(Error(Npy("<f8", "(2, 3)", new byte[47]), Grid), Does.Contain("map: is cut short"));
        Assert.That(Error(Npy("<f8", "(6,)", new byte[48]), Grid), Does.Contain("two dimensions"));
        Assert.That(Error(Npy("|O", "(2, 3)", new byte[48]), Grid), Does.Contain("must hold floats or integers"));
        Assert.That(Error(Npy("<f8", "(2049, 2048)", []), Grid), Does.Contain("has 2049 by 2048 cells"));
        Assert.That(Error(Png(1 << 23, 8, 0, [0]), Scaled), Does.Contain("has 1 by 8388608 cells"));
        Assert.That(Error(Png(1, 8, 0, [1]), Grid), Does.Contain("needs a 'scale'"));
        Assert.That(Error(Png(1, 8, 2, [1, 2, 3]), Scaled), Does.Contain("has colour in row 0, column 0"));
        Assert.That(Error(Png(9, 8, 0, [1]), Scaled), Does.Contain("map: is a damaged PNG file"));
        Assert.That(Error([0xFF, 0xD8, 0xFF, 0xE0, 0, 0x10], Grid), Does.Contain("map: is no CSV, NumPy .npy or PNG file"));
    }

    [Test]
    public void ABinaryFileThatIsCutAnywhereIsRefused()
    {
        foreach (byte[] whole in (byte[][])[Png(2, 8, 0, [1, 2], [3, 4]), Npy("|u1", "(2, 2)", [1, 2, 3, 4])])
        {
            var errors = Enumerable.Range(0, whole.Length).Select(length => Error(whole[..length], Scaled));
            Assert.That(errors, Has.All.Contains("map"));
        }
    }

    [TestCase($"height_map: {{file: nowhere.csv, {Grid}}}", "1:20: height_map.file names 'nowhere.csv', but there is no such")]
    [TestCase($"height_map: {{{Grid}}}", "1:13: height_map needs either 'file' or 'heights'")]
    [TestCase($"height_map: {{heights: [[0, 0], [0]], {Grid}}}", "1:32: height_map.heights[1] has 1 entries, but the first row")]
    [TestCase($"height_map: {{heights: [[null]], {Grid}}}", "1:13: height_map has no ground")]
    [TestCase($"height_map: {{heights: [[0, 0], [0, 0]], {Grid}}}", "1:13: height_map has no usable plane")]
    [TestCase($"height_map: {{heights: [[0, -3e38]], {Grid}}}", "in row 0, column 1: mark unknown ground with nan")]
    [TestCase("height_map: {heights: [[0]], origin: [0, 0], resolution: 4}", "1:58: height_map.resolution is 4 m, but must be")]
    [TestCase("height_map: {heights: [[0]]}\nterrain: []", "2:10: terrain is for a planar scenario")]
    [TestCase("profile: [[-1, 0], [2, 0]]\ntolerance: 0.01", "2:12: tolerance is for a scenario in space")]
    public void AMistakeInTheKeysGetsItsLine(string keys, string message) => Assert.That(
        Assert.Throws<InputException>(() => ScenarioFile.Read(YamlFile.Parse("scenario.yaml", keys + Task)))!.Message,
        Does.Contain(message));

    private static void AssertIsTheMap(HeightMap map)
    {
        Assert.That(map.Heights, Is.EqualTo(Heights).Within(1e-7));
        Assert.That((map.Columns, map.Origin, map.Step), Is.EqualTo((3, (1.0, -2.0), (0.5, 0.5))));
    }

    private static byte[] Bytes(string rows) => Encoding.UTF8.GetBytes(rows.Replace('|', '\n'));

    private static string Error(byte[] file, string keys) => Assert.Throws<InputException>(() => Read(file, keys))!.Message;

    private static HeightMap Read(byte[] file, string keys)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["map"], file);
        return HeightMapFile.ReadMap(YamlFile.Parse(folder["scenario.yaml"], $"{{file: map, {keys}}}"));
    }
}
