using static Jerboa.Csv;
using static Jerboa.CsvHeader;

namespace Jerboa;

/// <summary>A table of x and z, as any spreadsheet saves it.</summary>
internal static class ProfileCsv
{
    /// <summary>
    /// Points that lie farther [m] to the side of one straight line are of an area. A Go2's feet are 14 cm to the side.
    /// </summary>
    private const double WidestLine = 0.1;

    /// <summary>Each row of data as a list [x, z] that knows its place in the file.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no such table.</exception>
    public static Field[] Load(string path)
    {
        var (rows, comments) = Rows(path, TextFile.Read(path, Limits.YamlBytes).Split('\n'));
        var units = rows.TakeWhile(row => !row.Exists(IsNumber)).FirstOrDefault(IsOfUnits, []);
        rows.Remove(units);
        int header = rows.FindIndex(NamesBothAxes);
        if (header < 0)
        {
            // The last row before the numbers, or -1.
            header = rows.TakeWhile(row => !row.Exists(IsNumber)).Count() - 1;
        }

        var data = rows[(header + 1)..];
        if (data.Count is 0 or > Limits.Segments)
        {
            throw new InputException(path, $"has {data.Count} rows of numbers, but a profile has from 2 to {Limits.Segments}");
        }

        var names = header >= 0 ? rows[header] : [];
        data = data.TrueForAll(row => HasRowName(names, row)) ? data.ConvertAll(row => row[1..]) : data;
        var (x, z) = Columns(names, data);
        RequireMetres(names, x, z);
        RequireMetres(units, x, z);
        foreach (var title in rows.Take(header).Concat(comments).Concat(NamesBothAxes(names) ? [] : [names]))
        {
            RequireMetresInTitle(title);
        }

        RequireUpward(names, z);
        RequireOneLine(names, data, z);
        int width = Math.Max(names.FindLastIndex(IsFilled), Math.Max(x, z)) + 1;
        return [.. data.Select(Point)];

        Field Point(List<Node> row)
        {
            if (row.Skip(width).FirstOrDefault(IsFilled) is { } extra)
            {
                throw extra.Place.Error(
                    $"this row has more than {width} values: with decimal commas, separate them by semicolons");
            }

            return new(new(row[0].Place) { Items = [Value(row, x), Value(row, z)] }, "this row");
        }
    }

    private static bool NamesBothAxes(List<Node> row) => ColumnOf(row, NamesOfX) >= 0 && ColumnOf(row, NamesOfZ) >= 0;

    /// <summary>Those that the header names. Without names, a table of two columns is x and then z.</summary>
    private static (int X, int Z) Columns(List<Node> names, List<List<Node>> data)
    {
        RequireOne(names, NamesOfX);
        RequireOne(names, NamesOfZ);
        int x = ColumnOf(names, NamesOfX), z = ColumnOf(names, NamesOfZ);
        if (x < 0 || z < 0)
        {
            var widest = data.MaxBy(row => row.Count(IsFilled))!;
            int left = data.Min(row => row.FindIndex(IsFilled));
            if (widest.Count(IsFilled) > 2 || names.Count(IsFilled) > 2)
            {
                const string Remedy = "name x and z in a header; with decimal commas, separate the values by semicolons";
                throw widest[0].Place.Error($"the table has more than two columns: {Remedy}");
            }

            bool zFirst = x == left + 1 || z == left;
            (x, z) = zFirst ? (left + 1, left) : (left, left + 1);
        }

        return (x, z);
    }

    /// <summary>Refuses a table of x, y and z whose points cover an area.</summary>
    private static void RequireOneLine(List<Node> names, List<List<Node>> data, int z)
    {
        int x = ColumnOf(names, ["x"]), y = ColumnOf(names, NamesOfY);
        if (x < 0 || y < 0 || y == z)
        {
            return;
        }

        Vector2d[] places =
            [.. data.Select(row => new Vector2d(Number(row, x), Number(row, y))).Where(at => double.IsFinite(at.Length))];
        if (places.Length > 0 && LineFit.Of(places) is var line
            && places.Any(at => Math.Abs(at.Z - line.Centre.Z - line.Slope * (at.X - line.Centre.X)) > WidestLine))
        {
            const string Remedy = "give the file as height_map: {file: ...}, or keep only the rows of one y";
            double least = places.Min(at => at.Z), most = places.Max(at => at.Z);
            throw names[y].Place.Error($"the column y runs from {least} to {most}, so this is an area and no profile: {Remedy}");
        }

        static double Number(List<Node> row, int column) => TryNumber(Value(row, column).Scalar, out double at) ? at : double.NaN;
    }

    private static Node Value(List<Node> row, int column) =>
        column < row.Count ? row[column] with { Scalar = row[column].Scalar!.Replace(',', '.') } : new(row[^1].Place);

    /// <summary>The rows that hold something. A line that begins with # is a comment, unless it is the header.</summary>
    private static (List<List<Node>> Rows, List<List<Node>> Comments) Rows(string path, string[] lines)
    {
        char separator = SeparatorOf(lines);
        List<List<Node>> rows = [], comments = [];
        foreach (var (index, line) in lines.Index())
        {
            var row = Split(line, separator, new(path, index + 1, 1));
            if (row.Exists(IsFilled) && !IsDirective(line))
            {
                (IsComment(line) && !NamesBothAxes(row) ? comments : rows).Add(row);
            }
        }

        return (rows, comments);
    }
}
