using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace Jerboa.Pipeline.Urdf;

/// <summary>An XML element that knows its place in its file, so that every error can name it.</summary>
internal sealed partial class UrdfElement(string path, string tag, int line, int column)
{
    private const int MostBytes = 16 * Limits.Megabyte, MostElements = 200_000, Deepest = 64;

    private readonly Dictionary<string, string> attributes = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<UrdfElement> children = [];

    public string Tag => tag;

    /// <summary>The name attribute, as it may be printed.</summary>
    public string Shown => $"'{TextFile.Printable(this["name"] ?? "")}'";

    public string? this[string attribute] => attributes.GetValueOrDefault(attribute)?.Trim();

    /// <summary>
    /// Reads the root element. A document type is skipped, so no entity is ever expanded or fetched. Prefixes need no
    /// declaration, as in ROS's own parser.
    /// </summary>
    /// <exception cref="InputException">The file is not XML, is too large, or needs xacro.</exception>
    public static UrdfElement Load(string path)
    {
        // The text is decoded already, and editors leave blank lines before the declaration.
        string text = Declaration().Replace(TextFile.Read(path, MostBytes), found => NotLineEnd().Replace(found.Value, " "));
        using var reader = new XmlTextReader(new StringReader(text))
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            Namespaces = false,
            EntityHandling = EntityHandling.ExpandEntities,
        };
        try
        {
            return Read(path, reader);
        }
        catch (XmlException error)
        {
            string cause = TextFile.Printable(Position().Replace(error.Message, ""), 200);
            throw new InputException(
                path, Math.Max(error.LineNumber, 1), Math.Max(error.LinePosition, 1), $"is not valid XML: {cause}");
        }
    }

    public IEnumerable<UrdfElement> All(string name) => children.Where(child => child.Tag == name);

    /// <summary>The one child of a name, if there is one.</summary>
    public UrdfElement? Optional(string name) =>
        All(name).ElementAtOrDefault(1) is { } second
            ? throw second.Error($"<{tag}> has a second <{name}>")
            : All(name).FirstOrDefault();

    public UrdfElement Child(string name) => Optional(name) ?? throw Error($"<{tag}> has no <{name}>");

    public string Text(string attribute) => this[attribute] ?? throw Error($"<{tag}> has no {attribute} attribute");

    public double Number(string attribute, double? absent = null) =>
        this[attribute] is null && absent is { } value ? value : Numbers(attribute, 1)[0];

    public Vector3d Vector(string attribute) =>
        this[attribute] is not null && Numbers(attribute, 3) is var parts ? new(parts[0], parts[1], parts[2]) : default;

    public InputException Error(string cause) => new(path, line, column, cause);

    private static UrdfElement Read(string path, XmlTextReader reader)
    {
        List<UrdfElement> open = [];
        for (int count = 0; reader.Read();)
        {
            if (reader.NodeType != XmlNodeType.Element)
            {
                continue;
            }

            int depth = reader.Depth;
            var element = new UrdfElement(path, reader.Name.ToLowerInvariant(), reader.LineNumber, reader.LinePosition);
            if (++count > MostElements || depth > Deepest)
            {
                throw element.Error($"is beyond the limit of {MostElements} elements nested {Deepest} deep");
            }

            if (element.Tag.StartsWith("xacro:", StringComparison.Ordinal))
            {
                throw element.NeedsXacro();
            }

            while (reader.MoveToNextAttribute())
            {
                element.attributes[reader.Name] = reader.Value;
            }

            open.RemoveRange(depth, open.Count - depth);
            open.LastOrDefault()?.children.Add(element);
            open.Add(element);
        }

        return open[0];
    }

    [GeneratedRegex(@"\A\s*<\?xml\s[^>]*\?>")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"[^\n]")]
    private static partial Regex NotLineEnd();

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex Position();

    private InputException NeedsXacro() =>
        Error($"this is a xacro file. Expand it first, and import the result: xacro {path} -o robot.urdf");

    private double[] Numbers(string attribute, int count)
    {
        string text = Text(attribute);
        if (text.Contains('$', StringComparison.Ordinal))
        {
            throw NeedsXacro();
        }

        double[] numbers = Array.ConvertAll(
            text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            word =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);
        string wanted = count == 1 ? "a number" : $"{count} numbers with spaces between";
        string hint = text.Contains(',', StringComparison.Ordinal) ? ": use a decimal point, and no commas" : "";
        return numbers.Length == count && Array.TrueForAll(numbers, double.IsFinite)
            ? numbers
            : throw Error($"{attribute} of <{tag}> is '{TextFile.Printable(text)}', but must be {wanted}{hint}");
    }
}
