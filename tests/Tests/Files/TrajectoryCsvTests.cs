namespace Jerboa.Tests.Files;

public class TrajectoryCsvTests
{
    private static readonly Trajectory Jump = Hop.Paper.Plan().Trajectory;
    private static readonly Sample[] Rows = [.. TrajectoryCsv.Samples(Jump, 20)];

    [Test]
    public void SamplesRunFromTheFirstInstantToTheLastWithNoSliverOfAStep([Values(0.1, 4000, 100 + 1e-9)] double perDuration)
    {
        double[] times = [.. TrajectoryCsv.Samples(Jump, perDuration / Jump.Duration).Select(sample => sample.Time)];
        Assert.That((times[0], times[^1]), Is.EqualTo((0.0, Jump.Duration)));
        Assert.That(times, Has.Length.EqualTo(Math.Max(1, Math.Round(perDuration)) + 1));
    }

    [Test]
    public void RowsReadBackExactlyHoweverASpreadsheetSavedThem([Values(",", ";", "\t", "\",\"")] string separator) =>
        Assert.That(Load(text =>
            $"\uFEFF{text.Replace(",", separator, StringComparison.Ordinal).ReplaceLineEndings("\r\n\r\n")}"), Is.EqualTo(Rows));

    [Test]
    public void ALastRowThatWasCutShortIsDropped() => Assert.That(Load(text => text[..^60]), Is.EqualTo(Rows[..^1]));

    [TestCase("pitch_rate", "spin", "1:1: the column 'pitch_rate' is missing")]
    [TestCase("back_hip_rate", "x", "1:1: the column 'x' is repeated")]
    [TestCase("\n0.1,", "\n0.01,", "4:1: t is 0.01, but must be finite and never go back")]
    [TestCase("\n0.1,", "\n#REF!,", "4:1: t is '#REF!'")]
    [TestCase("\n0.1,", "\n0,1,", "4:1: this row has 26 values, but the header has 25")]
    public void ABadLogGetsItsPlaceAndCause(string clean, string changed, string message) => Assert.That(
        Assert.Throws<InputException>(() => Load(text => text.Replace(clean, changed, StringComparison.Ordinal)))!.Message,
        Does.Contain($"log.csv:{message}"));

    private static List<Sample> Load(Func<string, string> edit)
    {
        using var folder = new ScratchFolder();
        TrajectoryCsv.Save(folder["log.csv"], Rows);
        return TrajectoryCsv.Load(folder.Write("log.csv", edit(File.ReadAllText(folder["log.csv"]))));
    }
}
