using System.Globalization;

namespace Jerboa;

/// <summary>The lines and cells of a table of numbers, as any spreadsheet saves it.</summary>
internal static class Csv
{
    /// <summary>No number is written with more letters.</summary>
    private const int LongestNumber = 128;

    /// <summary>What programs and spreadsheets write for a missing value.</summary>
    private static readonly string[] Missing = ["", "nan", ".nan", "-nan", "na", "n/a", "#n/a", "null", "none"];

    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        foreach (string mark in Missing)
        {
            if (text.Equals(mark, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A comma that is still in a cell is a decimal one.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) || text.Length > LongestNumber)
        {
            return text.Length <= LongestNumber;
        }

        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    public static bool IsNumber(Node cell) => TryNumber(cell.Scalar, out _);

    public static bool IsFilled(Node cell) => cell.Scalar!.Length > 0;

    /// <summary>
    /// Whether a line begins with #. A spreadsheet's errors, such as #N/A and #DIV/0! in any language, only look so.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        int end = line is ['#', ..] ? line.IndexOfAny(",;\t|") : -1;
        bool isError = end > 2 && !line[..end].Contains(' ') && !line[..end].ToString().Any(char.IsLower);
        return line is ['#', ..] && !isError;
    }

    /// <summary>Whether a line only tells Excel the separator.</summary>
    public static bool IsDirective(ReadOnlySpan<char> line) => line.StartsWith("sep=", StringComparison.Ordinal);

    /// <summary>A comma may be a decimal one, so any other mark that half the lines of numbers have comes first.</summary>
    public static char SeparatorOf(IEnumerable<string> lines)
    {
        string[] numbers = [.. lines.Select(line => line.Trim(' ')).Where(line => line.Any(char.IsAsciiDigit))];
        foreach (char mark in ";\t|")
        {
            if (2 * numbers.Count(line => line.Contains(mark)) >= numbers.Length)
            {
                return mark;
            }
        }

        return 2 * numbers.Count(IsSpaced) > numbers.Length ? ' ' : ',';

        static bool IsSpaced(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, ..] words
            && words.All(word =>
                (TryNumber(word, out _) && word[0] != ',' && word[^1] != ',') || IsMissing(word) || IsQuoted(word));

        static bool IsQuoted(string word) => word is ['"', .. var text, '"'] && !text.Contains('"');
    }

    /// <summary>The cells of a line, each with its place. A comment's mark is left out.</summary>
    public static List<Node> Split(string line, char separator, Place place)
    {
        List<Node> row = [];
        for (var cells = new CsvCells(IsComment(line) ? $" {line[1..]}" : line, separator); cells.MoveNext();)
        {
            row.Add(new(place with { Column = cells.Column }) { Scalar = cells.Text.ToString(), Quoted = cells.Quoted });
        }

        return row;
    }
}

/// <summary>
/// Steps through a line without allocating. A separator in quotes is text. Several spaces in a row separate once.
/// </summary>
internal ref struct CsvCells(ReadOnlySpan<char> line, char separator)
{
    private readonly ReadOnlySpan<char> line = line;
    private int next;

    /// <summary>Without its quotes, and the spaces round it.</summary>
    public ReadOnlySpan<char> Text { get; private set; }

    public bool Quoted { get; private set; }

    /// <summary>Where in the line it begins, from 1.</summary>
    public int Column { get; private set; }

    public bool MoveNext()
    {
        while (next <= line.Length)
        {
            int end = next;
            for (bool quoted = false; end < line.Length && (quoted || line[end] != separator); end++)
            {
                quoted ^= line[end] == '"';
            }

            var whole = line[next..end].Trim();
            Quoted = whole is ['"', ..];
            Text = whole.Trim('"').Trim();
            (Column, next) = (next + 1, end + 1);
            if (Text.Length > 0 || separator != ' ')
            {
                return true;
            }
        }

        return false;
    }
}
