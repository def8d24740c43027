namespace Jerboa;

/// <summary>What the rows above a table's numbers say of its columns and units.</summary>
internal static class CsvHeader
{
    public static readonly string[] NamesOfX = ["x", "distance"], NamesOfY = ["y"], NamesOfZ = ["z", "height", "elevation"];

    /// <summary>Words for a length that is measured downward.</summary>
    private static readonly string[] Downward = ["depth", "down", "below", "range"];

    private static readonly string[] OtherUnits =
    [
        "mm", "cm", "dm", "km", "in", "inch", "inches", "ft", "feet", "millimetres", "millimeters", "centimetres", "centimeters",
    ];

    /// <summary>Whether a row, such as "m,m", holds units.</summary>
    public static bool IsOfUnits(List<Node> row) => row.Count(cell => Words(cell) is [var word] && IsUnit(word)) >= 2;

    /// <summary>The column whose name is one of some words, alone or with a unit as in "z (m)"; -1 if there is none.</summary>
    public static int ColumnOf(List<Node> row, string[] names) => row.FindIndex(cell => IsNamed(cell, names));

    /// <summary>Refuses names of which two could be one axis.</summary>
    public static void RequireOne(List<Node> row, string[] names)
    {
        if (row.FindAll(cell => IsNamed(cell, names)) is [var first, var second, ..])
        {
            throw second.Place.Error(
                $"both '{Shown(first)}' and '{Shown(second)}' could be the column of {names[0]}: rename or remove one of them");
        }
    }

    /// <summary>Refuses a column of heights whose name says that they may count downward.</summary>
    public static void RequireUpward(List<Node> row, int column)
    {
        if (column < row.Count && Words(row[column]).Any(Downward.Contains))
        {
            throw row[column].Place.Error(
                $"the column '{Shown(row[column])}' may count downward, but z is up: give heights, and name the column z");
        }
    }

    /// <summary>Refuses a row of names or of units that gives one of some columns another unit.</summary>
    public static void RequireMetres(List<Node> row, params int[] columns)
    {
        foreach (var cell in row.Where((_, column) => columns.Contains(column)))
        {
            if (Words(cell) is [.., var unit] && OtherUnits.Contains(unit))
            {
                throw cell.Place.Error($"the column '{Shown(cell)}' is in {unit}, but must be in metres");
            }
        }
    }

    /// <summary>Refuses a title such as "Units: cm". After a number, as in "2 cm cells", a unit is only that number's.</summary>
    public static void RequireMetresInTitle(List<Node> row, string remedy = "must be in metres")
    {
        string[] words = ["", .. row.SelectMany(Words)];
        foreach (var (before, word) in words.Zip(words.Skip(1)))
        {
            if (OtherUnits.Contains(word) && !Csv.TryNumber(before, out _) && (word != "in" || IsInches(before)))
            {
                throw row[0].Place.Error($"this line says that the values are in {word}, but they {remedy}");
            }
        }

        bool IsInches(string before) => before is "unit" or "units" && words[^1] == "in";
    }

    /// <summary>R writes a quoted name before each row, and none for that column in the header.</summary>
    public static bool HasRowName(List<Node> names, List<Node> row) =>
        row.Count == names.Count + 1 && row[0].Quoted && !row.Skip(1).Any(cell => cell.Quoted && Csv.IsNumber(cell));

    private static bool IsNamed(Node cell, string[] names) => Words(cell) switch
    {
        [var name] => names.Contains(name),
        [var name, var unit] => names.Contains(name) && IsUnit(unit),
        _ => false,
    };

    private static bool IsUnit(string word) => word == "m" || OtherUnits.Contains(word);

    private static string Shown(Node cell) => TextFile.Printable(cell.Scalar!);

    private static string[] Words(Node cell) => cell.Scalar!.ToLowerInvariant().TrimEnd('.')
        .Split([' ', '_', '(', ')', '[', ']', '/', ':', '=', ','], StringSplitOptions.RemoveEmptyEntries);
}
