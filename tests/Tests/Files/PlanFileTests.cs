using System.Text;
using System.Text.Json.Nodes;
using Jerboa.Checking;
using Jerboa.Reports;

namespace Jerboa.Tests.Files;

public class PlanFileTests
{
    private static readonly Plan Original = (Hop.Paper with { Origin = new(1e6 / 3, -0.1) }).Plan() with
    {
        Notes = ["\"é\" </script> ................................"],
        Resumed = true,
        Reserve = Reserve.Default,
    };

    private static readonly byte[] Bytes = PlanFile.Serialize(Original);
    private static readonly string Text = Encoding.UTF8.GetString(Bytes);

    [Test]
    public void APlanReadsBackExactlyAndSavesToTheSameBytes()
    {
        using var folder = new ScratchFolder();
        Original.Save(folder["plan.json"]);
        var plan = Plan.Load(folder["plan.json"]);
        Assert.That(PlanFile.Serialize(plan), Is.EqualTo(Bytes));
        Assert.That(TrajectoryCsv.Samples(plan.Trajectory, 200), Is.EqualTo(TrajectoryCsv.Samples(Original.Trajectory, 200)));
        Assert.That((plan.Robot, plan.Notes.Single(), plan.Resumed), Is.EqualTo((Original.Robot, Original.Notes[0], true)));
    }

    [Test]
    public void TheChecksumSurvivesReformatting()
    {
        var reversed = new JsonObject(
            JsonNode.Parse(Text)!.AsObject().Reverse().Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone())));
        string text = reversed.ToJsonString().Replace("2.56", "256E-2", StringComparison.Ordinal)
            .Replace("\\u00E9", "é", StringComparison.Ordinal);
        Assert.That(
            PlanFile.Serialize(PlanFile.Parse("plan.json", Encoding.Unicode.GetBytes($"\uFEFF{text}\r\n"))), Is.EqualTo(Bytes));
    }

    [TestCase("2.56", "2.57", "checksum does not match")]
    [TestCase("\"resumed\": true", "\"resumed\": false", "checksum does not match")]
    [TestCase("\"version\": 1", "\"version\": 6, \"wings\": 2", "version is 6, but this release reads up to version 5")]
    [TestCase("jerboa-plan", "flight-plan", "is not a plan")]
    [TestCase("\"phases\": [", "\"phases\": [[[[[[[[[[[[[[[[[[[[", "16 levels")]
    public void AChangedPlanIsRefused(string clean, string changed, string cause) =>
        Assert.That(Refusal(Encoding.UTF8.GetBytes(Text.Replace(clean, changed, StringComparison.Ordinal))), Does.Contain(cause));

    [TestCase("2.56", "-2.56", "robot.mass is -2.56 kg")]
    [TestCase("2.56", "1e999", "robot.mass is '1e999', but must be a finite number")]
    [TestCase("\"pitch\": [0]", "\"pitch\": []", "phases[1].pitch has 0 entries")]
    [TestCase("\"pitch\": [0]", "\"pitch\": [\"NaN\"]", "phases[1].pitch[0] is 'NaN'")]
    [TestCase("\"duration\": 0.1", "\"duration\": -0.1", "phases[0].duration is -0.1")]
    public void NumbersAreCheckedEvenUnderAGoodChecksum(string clean, string changed, string cause) =>
        Assert.That(Refusal(Repaired(Text.Replace(clean, changed, StringComparison.Ordinal))), Does.Contain(cause));

    [Test]
    public void TruncatedAndForeignFilesAreRefused()
    {
        Assert.That(
            Enumerable.Range(1, Bytes.Length / 7 - 1).Select(step => Refusal(Bytes[..(7 * step)])), Has.All.Contain("truncated"));
        Assert.That(Refusal([]), Does.Contain("empty"));
        Assert.That(Refusal(File.ReadAllBytes(Checkout.RobotFile("a1"))), Does.Contain("is not a plan"));
        Assert.That(Refusal(File.ReadAllBytes(Checkout.ArtifactFile("a1"))), Does.Contain("is not a plan"));
    }

    [Test]
    public void DamagedBytesAreRefusedOrChangeNothing()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] bytes = [.. Bytes];
            bytes[random.Next(bytes.Length)] ^= (byte)(trial % 2 == 0 ? 1 << random.Next(8) : random.Next(1, 256));
            Assert.That(
                TryParse(bytes) is not { } plan || PlanFile.Serialize(plan).AsSpan().SequenceEqual(Bytes), $"trial {trial}");
        }
    }

    [Test]
    public void MutantsWithARepairedChecksumAreRefusedOrCheckedExportedAndDrawn()
    {
        using var folder = new ScratchFolder();
        string sample = File.ReadAllText(FrozenSampleTests.Sample("plan.json"));
        var random = new Random(2);
        int opened = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            byte[] bytes = Repaired(Mutant(sample, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            if (TryParse(bytes) is { } plan)
            {
                Assert.That(Checker.Passes(plan), Is.EqualTo(Checker.Check(plan).Passed), $"trial {trial}");
                foreach (var row in TrajectoryCsv.Samples(plan.Trajectory, 50 / plan.Trajectory.Duration))
                {
                    TrajectoryCsv.WriteRow(TextWriter.Null, row);
                }

                if (opened++ % 20 == 0)
                {
                    Report.Save(folder["page.html"], plan);
                    Snapshots.Save(folder["picture.svg"], plan);
                }
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(100 * Limits.Megabyte), $"trial {trial}");
        }

        Assert.That(opened, Is.InRange(300, 1200));
    }

    private static string Mutant(string text, Random random)
    {
        string[] values = ["0", "-1", "0.5", "3", "1e-9", "5e-324", "3000", "-1e7",
            "1e12", "1e308", "null", "\"x\"", "[]", "{}", "[1, 2]", "true"];
        var document = JsonNode.Parse(text)!;
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            JsonNode[] nodes = [.. Descendants(document).Where(node => node.GetPath() != "$.checksum")];
            var node = nodes[random.Next(nodes.Length)];
            if (random.Next(6) == 0)
            {
                _ = node.Parent is JsonArray list ? list.Remove(node) : node.Parent!.AsObject().Remove(node.GetPropertyName());
            }
            else
            {
                node.ReplaceWith(random.Next(4) == 0 ? nodes[random.Next(nodes.Length)].DeepClone() : JsonNode.Parse(
                    values[random.Next(values.Length)]));
            }
        }

        return document.ToJsonString();
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        ((node as JsonObject)?.Select(pair => pair.Value) ?? node as JsonArray ?? [])
            .OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));

    private static byte[] Repaired(string text)
    {
        var file = JsonFile.Parse("plan.json", Encoding.UTF8.GetBytes(text));
        return Encoding.UTF8.GetBytes(
            text.Replace(FieldMap.Peek(file, Checksum.Key)!.Value.Text(), Checksum.Of(file.Node), StringComparison.Ordinal));
    }

    private static Plan? TryParse(byte[] bytes)
    {
        try
        {
            return PlanFile.Parse("plan.json", bytes);
        }
        catch (InputException error) when (error.Message.StartsWith("plan.json:", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<InputException>(() => PlanFile.Parse("plan.json", bytes))!.Message;
}
