using System.Globalization;

namespace Jerboa;

/// <summary>A place in a file; lines and columns count from 1.</summary>
internal readonly record struct Place(string File, int Line, int Column)
{
    public InputException Error(FormattableString cause) => new(File, Line, Column, FormattableString.Invariant(cause));

    public string Warning(FormattableString cause) => Error(cause).Message;
}

/// <summary>A value in a YAML or JSON file: a scalar, a list or a map. An empty value or a null is none of them.</summary>
internal sealed record Node(Place Place)
{
    public string? Scalar { get; init; }

    /// <summary>Whether the scalar was in quotes.</summary>
    public bool Quoted { get; init; }

    public List<Node>? Items { get; init; }

    public List<(Node Key, Node Value)>? Entries { get; init; }

    /// <summary>The heights of a map that a program holds in memory, in place of a list of rows.</summary>
    public MapValues? Matrix { get; init; }

    public bool IsEmpty => Scalar is null && Items is null && Entries is null && Matrix is null;
}

/// <summary>
/// A value with its name, such as "leg_length.max". Each way to read it throws an error with file, line and cause.
/// </summary>
internal readonly record struct Field(Node Node, string Name)
{
    public Place Place => Node.Place;

    /// <summary>An error here. The cause continues a sentence that begins with the field's name.</summary>
    public InputException Error(FormattableString cause) => Place.Error($"{Subject} {FormattableString.Invariant(cause)}");

    /// <summary>A warning here, worded as for <see cref="Error"/>.</summary>
    public string Warning(FormattableString cause) => Error(cause).Message;

    /// <summary>The name of the value under one of this map's keys.</summary>
    public string NameOf(string key) => Name.Length > 0 ? $"{Name}.{key}" : key;

    /// <summary>A map with none but these keys, each at most once.</summary>
    public FieldMap Map(params string[] keys) =>
        Node.Entries is null ? throw Expected($"a map with the keys {string.Join(", ", keys)}") : new(this, keys);

    /// <summary>A list of a bounded length.</summary>
    public Field[] List(int least, int most)
    {
        var items = Node.Items ?? throw Expected("a list");
        if (items.Count < least)
        {
            throw Error($"has {items.Count} entries, but needs at least {least}");
        }

        if (items.Count > most)
        {
            throw Error($"has {items.Count} entries, but the limit is {most}");
        }

        string name = Name;
        return [.. items.Select((item, index) => new Field(item, $"{name}[{index}]"))];
    }

    /// <summary>A list of exactly two, whose form (such as "[x, z]") is shown in errors.</summary>
    public (Field First, Field Second) Pair(string form)
    {
        int count = Node.Items?.Count ?? throw Expected(form);
        if (count != 2)
        {
            throw Error($"has {count} entries, but must be {form}{(count > 2 ? "; for a decimal comma, write a point" : "")}");
        }

        var items = List(2, 2);
        return (items[0], items[1]);
    }

    public string Text() => Node.Scalar ?? throw Expected("text");

    public bool Flag() => Node.Scalar?.Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "y" or "1" => true,
        "false" or "no" or "off" or "n" or "0" => false,
        _ => throw Expected("true or false"),
    };

    /// <summary>One of some words, in any case. Returns it as spelled in <paramref name="words"/>.</summary>
    public string Choice(params string[] words) =>
        Spelling.Match(Node.Scalar ?? "", words) ?? throw Expected($"one of {string.Join(", ", words)}");

    /// <summary>A member of an enumeration, by name in any case.</summary>
    public T Choice<T>()
        where T : struct, Enum => Enum.Parse<T>(Choice([.. Enum.GetValues<T>().Select(Spelling.Of)]), ignoreCase: true);

    /// <summary>A finite number in a closed range. The file may repeat the unit after it, but may use no other.</summary>
    public double Number(string unit, double min, double max)
    {
        string text = (Node.Scalar ?? throw Expected("a number")).Trim().Replace('\u2212', '-');
        if (!TryParse(text, out double value))
        {
            value = NumberWithUnit(text, unit);
        }

        if (!double.IsFinite(value))
        {
            throw Expected("a finite number");
        }

        if (value < min || value > max)
        {
            string suffix = unit.Length > 0 ? $" {unit}" : "";
            throw Error($"is {value}{suffix}, but must be from {min:g6} to {max:g6}{suffix}");
        }

        return value;
    }

    /// <summary>A whole number in a closed range, in decimal or as 0x1F.</summary>
    public int Integer(int min, int max)
    {
        var field = Node.Scalar is ['0', 'x' or 'X', .. var digits]
            && uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint hex)
            ? this with { Node = Node with { Scalar = hex.ToString(CultureInfo.InvariantCulture) } }
            : this;
        double value = field.Number("", min, max);
        return double.IsInteger(value) ? (int)value : throw Expected("a whole number");
    }

    private string Subject => Name.Length > 0 ? Name : "the file";

    private static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private double NumberWithUnit(string text, string unit)
    {
        int end = text.Length - text.AsSpan().TrimStart("+-.0123456789eE").Length;
        if (end > 0 && text[end..] is [',', >= '0' and <= '9', ..])
        {
            throw Error(
                $"is '{TextFile.Printable(text)}': write a decimal point, not a decimal comma, and no thousands separator");
        }

        if (!TryParse(text.AsSpan(0, end), out double value))
        {
            throw Expected("a finite number");
        }

        string given = text[end..].Trim();
        if (unit.Length > 0 && Bare(given) == Bare(unit))
        {
            return value;
        }

        if (!char.IsLetter(given[0]) && given[0] is not ('%' or '°'))
        {
            throw Expected("a plain number");
        }

        string remedy = unit.Length > 0 ? $"give it in {unit}" : "it takes none";
        throw Error($"has the unit '{TextFile.Printable(given)}', which is not supported: {remedy}");

        static string Bare(string unit) => string.Concat(unit.Replace('²', '2').Split(' ', '*', '·', '.', '^', '-'));
    }

    private InputException Expected(string what) => Node switch
    {
        { Scalar: { } text } => Error($"is '{TextFile.Printable(text)}', but must be {what}"),
        { IsEmpty: true } => Error($"is empty, but must be {what}"),
        _ => Error($"is a {(Node.Items is null ? "map" : "list")}, but must be {what}"),
    };
}
