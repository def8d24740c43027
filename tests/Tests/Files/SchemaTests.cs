using System.Globalization;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Jerboa.Tests.Files;

public class SchemaTests
{
    [TestCase("robot", "robots")]
    [TestCase("scenario", "scenarios")]
    public void TheShippedFilesMatchTheirSchema(string kind, string folder)
    {
        string[] files = Directory.GetFiles(Path.Combine(Checkout.Root, "data", folder), "*.yaml", SearchOption.AllDirectories);
        files =
            [.. files, Path.Combine(Checkout.Root, "data", "starter", $"{kind}.yaml"), FrozenSampleTests.Sample($"{kind}.yaml")];
        Assert.That(files.Where(file => !Matches(kind, ToJson(YamlFile.Load(file).Node))), Is.Empty);
    }

    [Test]
    public void APlanMatchesItsSchemaWhichReachesIntoTheRobot()
    {
        var plan = JsonNode.Parse(PlanFile.Serialize(Hop.Paper.Plan()))!;
        Assert.That(Matches("plan", plan));
        Assert.That(Matches("plan", JsonNode.Parse(PlanFile.Serialize(BodyHop.Go2.Plan()))));
        Assert.That(Matches("plan", JsonNode.Parse(File.ReadAllText(FrozenSampleTests.Sample("plan.json", 3)))));
        Assert.That(Matches("plan", JsonNode.Parse(File.ReadAllText(FrozenSampleTests.Sample("plan.json", 4)))));
        Assert.That(Matches("scenario", ToJson(YamlFile.Load(FrozenSampleTests.Sample("profile.yaml", 2)).Node)));
        Assert.That(Matches("plan", JsonNode.Parse(File.ReadAllText(FrozenSampleTests.Sample("plan.json", 5)))));
        Assert.That(Matches("scenario", ToJson(YamlFile.Load(FrozenSampleTests.Sample("height-map.yaml", 3)).Node)));
        plan["robot"]!["mass"] = -1;
        Assert.That(Matches("plan", plan), Is.False);
    }

    [TestCase("robot", 1)]
    [TestCase("robot", 2)]
    [TestCase("robot", 3)]
    [TestCase("scenario", 1)]
    [TestCase("scenario", 2)]
    [TestCase("scenario", 3)]
    public void TheSchemaAndTheReaderAgreeOnEachKey(string kind, int version)
    {
        var sample = ToJson(YamlFile.Load(FrozenSampleTests.Sample($"{kind}.yaml", version)).Node)!.AsObject();

        // A schema cannot tell whether "back" and "front" are whole without "legs".
        foreach (string key in sample.Select(pair => pair.Key).Append("colour").Except(["legs"]))
        {
            foreach (double? value in (double?[])[null, -1, 0, 1e13])
            {
                var file = sample.DeepClone().AsObject();
                file.Remove(key);
                if (value is not null)
                {
                    file[key] = value;
                }

                var field = YamlFile.Parse(kind, file.ToJsonString());
                Assert.That(
                    () => kind == "robot" ? RobotFile.Read(field) : (object)ScenarioFile.Read(field),
                    Matches(kind, file) ? Throws.Nothing : Throws.TypeOf<InputException>(),
                    $"{key}: {value}");
            }
        }
    }

    private static bool Matches(string kind, JsonNode? file)
    {
        var options = new EvaluationOptions();
        options.SchemaRegistry.Fetch = address => Schema(Path.GetFileName(address.LocalPath));
        return Schema($"{kind}.schema.json").Evaluate(file, options).IsValid;

        static JsonSchema Schema(string name) => JsonSchema.FromFile(Path.Combine(Checkout.Root, "data", "schemas", name));
    }

    private static JsonNode? ToJson(Node node) => node switch
    {
        { Entries: { } entries } =>
            new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key.Scalar!, ToJson(entry.Value)))),
        { Items: { } items } => new JsonArray([.. items.Select(ToJson)]),
        _ when double.TryParse(node.Scalar, CultureInfo.InvariantCulture, out double number) => number,
        _ when bool.TryParse(node.Scalar, out bool flag) => flag,
        _ => node.Scalar,
    };
}
