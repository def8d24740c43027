using System.Text.RegularExpressions;
using Jerboa.Pipeline.Import;

namespace Jerboa.Tests.Import;

public partial class DamageTests
{
    private const int Trials = 60;

    [Test]
    public void ADamagedModelIsImportedOrRefused([Values("dog.urdf", "mesh-and-chip.urdf", "cat.xml")] string name)
    {
        using var folder = new ScratchFolder();
        string[] values = ["0", "-1", "1e-9", "1e9", "1e300", "0.3", "-0.05", "", "x"];
        string[] clean = [File.ReadAllText(Specimen.Model(name)), File.ReadAllText(Specimen.Model("cat-classes.xml"))];
        for (int seed = 0; seed < Trials; seed++)
        {
            // Every copy of an attribute changes alike, so that the legs still match.
            var random = new Random(seed);
            var attributes = Attribute().Matches(name == "cat.xml" ? string.Concat(clean) : clean[0]);
            var attribute = attributes[random.Next(attributes.Count)];
            string[] words = attribute.Groups[2].Value.Split(' ');
            words[random.Next(words.Length)] = values[random.Next(values.Length)];
            string damaged = random.Next(8) == 0 ? "" : $"{attribute.Groups[1]}=\"{string.Join(' ', words)}\"";
            folder.Write("cat-classes.xml", clean[1].Replace(attribute.Value, damaged, StringComparison.Ordinal));
            string path = folder.Write(name, clean[0].Replace(attribute.Value, damaged, StringComparison.Ordinal));
            try
            {
                Assert.That(new RobotImport(path, new()).Robot.PitchInertia, Is.Positive, damaged);
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Does.Match(@":\d+:\d+: "), damaged);
            }
        }
    }

    [GeneratedRegex("""(\w+)="([^"]*)"(?=[ />])""")]
    private static partial Regex Attribute();
}
