using static Jerboa.CsvHeader;

namespace Jerboa;

/// <summary>
/// A map as text: a matrix of heights, or a table of x, y and z. Only the lines above the numbers become objects.
/// </summary>
internal sealed class MapCsv
{
    /// <summary>The separator is told from so many lines that have a digit.</summary>
    private const int SampledLines = 25;

    /// <summary>No file has more lines of titles and names.</summary>
    private const int MostHeadLines = 100;

    private readonly string path, text;
    private readonly char separator;

    public MapCsv(string path, string text)
    {
        (this.path, this.text) = (path, text);
        var numeric = Lines().Where(line => line.Text.Span.ContainsAnyInRange('0', '9') && !Csv.IsComment(line.Text.Span));
        separator = Csv.SeparatorOf(numeric.Take(SampledLines).Select(line => line.Text.ToString()));
    }

    /// <summary>Without names, three columns are x, y and z unless the scenario gives the grid.</summary>
    /// <param name="isPlaced">Whether the scenario gives a resolution.</param>
    /// <param name="isScaled">Whether it gives a scale, so that a matrix may be in any unit.</param>
    public MapValues Read(bool isPlaced, bool isScaled)
    {
        // Titles and names end at the first full line of values; a title such as "Scan,2024" is no such line.
        List<List<Node>> head = [.. Lines().Take(MostHeadLines).TakeWhile(line => !HoldsValues(line)).Select(Split)];
        var names = head.Find(row => CountAxes(row) == 3)
            ?? head.FindLast(row => CountAxes(row) == 2 && (!isPlaced || row.Count(Csv.IsFilled) == 3));
        var first = Lines().Skip(head.Count).Select(Split).FirstOrDefault()
            ?? throw new InputException(path, "has no rows of numbers");
        if (names is not null || (!isPlaced && first.Count == 3))
        {
            return Table(head, names ?? [], first);
        }

        foreach (var title in isScaled ? [] : head)
        {
            RequireMetresInTitle(title, "are read as metres: give the map a 'scale'");
        }

        return Matrix(head, first);
    }

    private static int[] ColumnsOfAxes(List<Node> row) =>
        [ColumnOf(row, ["x"]), ColumnOf(row, NamesOfY), ColumnOf(row, NamesOfZ)];

    private static int CountAxes(List<Node> row) => ColumnsOfAxes(row).Count(column => column >= 0);

    /// <summary>
    /// Whether the labels are those of pandas or a spreadsheet: 0, 1, 2 or 1, 2, 3, after an empty corner if any.
    /// </summary>
    private static bool IsNumbering(List<Node> row)
    {
        var labels = Csv.IsFilled(row[0]) ? row : row[1..];
        return labels is [{ Scalar: "0" or "1" } first, _, _, ..]
            && labels.Index().All(label => label.Item.Scalar == $"{label.Index + first.Scalar![0] - '0'}");
    }

    private MapValues Matrix(List<List<Node>> head, List<Node> first)
    {
        // Rows of unknown ground at the top count, as the origin is in the first row.
        int skipped = Lines().Take(head.Count).Index().LastOrDefault(line => IsText(line.Item), (-1, default)).Index + 1;
        var labels = skipped > 0 ? head[skipped - 1] : [];
        if (skipped > 0 && head.Skip(skipped).FirstOrDefault(row => row.Count > 1 && !row.Exists(Csv.IsFilled)) is { } empty)
        {
            throw empty[0].Place.Error(
                $"this empty row could be a spacer or unknown ground: remove it, or write nan in its cells");
        }

        if (IsNumbering(first))
        {
            (labels, skipped) = (first, head.Count + 1);
        }

        bool named = HasRowName(labels, first) || (labels is [{ Scalar: "" }, _, ..] && labels.Skip(1).All(Csv.IsFilled));
        List<double> values = [];
        int width = -1;
        foreach (var line in Lines().Skip(skipped).Where(line => !Csv.IsComment(line.Text.Span)))
        {
            int count = 0;
            for (var cells = new CsvCells(line.Text.Span, separator); cells.MoveNext();)
            {
                if (count++ > 0 || !named)
                {
                    values.Add(Value(cells, line));
                    RequireRoom(values.Count, line);
                }
            }

            width = width < 0 ? count : width;
            if (count != width)
            {
                throw PlaceOf(line).Error(
                    $"this row has {count} values, but the first has {width}: write nan for unknown ground");
            }
        }

        int columns = named ? width - 1 : width;
        MapValues.RequireSize(path, values.Count / Math.Max(columns, 1), Math.Max(columns, 0));
        return HasAxes(values, columns)
            ? throw first[0].Place.Error(
                $"the first row and column look like x and y: remove them, and give origin and resolution")
            : new([.. values], columns);
    }

    /// <summary>
    /// Whether a matrix is a pivot table: an empty corner, with evenly spaced values along the row and the column from it.
    /// </summary>
    private static bool HasAxes(List<double> values, int columns) => double.IsNaN(values[0])
        && PointGrid.IsAxis([.. values.Take(columns).Skip(1)])
        && PointGrid.IsAxis([.. Enumerable.Range(1, values.Count / columns - 1).Select(row => values[row * columns])]);

    private MapValues Table(List<List<Node>> head, List<Node> names, List<Node> first)
    {
        int[] columns = names is [] ? [0, 1, 2] : ColumnsOfAxes(names);
        if (columns.Contains(-1))
        {
            throw names[0].Place.Error($"the header must name x, y and z (or height, or elevation); x and z are a 'profile'");
        }

        RequireOne(names, NamesOfZ);
        foreach (var row in head)
        {
            if (row == names || IsOfUnits(row))
            {
                RequireMetres(row, columns);
            }
            else
            {
                RequireMetresInTitle(row);
            }
        }

        int shift = HasRowName(names, first) ? 1 : 0, width = Math.Max(names.Count, 3);
        List<(Xyz Point, int Line)> points = [];
        foreach (var line in Lines().Skip(head.Count).Where(line => !Csv.IsComment(line.Text.Span)))
        {
            if (PointOf(line, columns, shift, width) is { } point)
            {
                points.Add((point, line.Number));
                RequireRoom(points.Count, line);
            }
        }

        return PointGrid.Of(path, points);
    }

    /// <summary>Null for an empty row.</summary>
    private Xyz? PointOf(Line line, int[] columns, int shift, int width)
    {
        Span<double> point = [double.NaN, double.NaN, double.NaN];
        int column = -shift;
        for (var cells = new CsvCells(line.Text.Span, separator); cells.MoveNext(); column++)
        {
            if (column >= width && cells.Text.Length > 0)
            {
                throw PlaceOf(line, cells.Column)
                    .Error($"this row has more than {width} values: with decimal commas, separate them by semicolons");
            }

            if (Array.IndexOf(columns, column) is >= 0 and var axis)
            {
                point[axis] = Value(cells, line);
            }
        }

        return point switch
        {
            [double.NaN, double.NaN, double.NaN] => null,
            [double.NaN, ..] or [_, double.NaN, _] => throw PlaceOf(line).Error($"this row needs both an x and a y"),
            _ => new Xyz(point[0], point[1], point[2]),
        };
    }

    private double Value(in CsvCells cell, Line line)
    {
        if (Csv.TryNumber(cell.Text, out double value) && !double.IsInfinity(value))
        {
            return value;
        }

        return Csv.IsMissing(cell.Text)
            ? double.NaN
            : throw PlaceOf(line, cell.Column)
                .Error($"'{TextFile.Printable(cell.Text.ToString())}' must be a finite number, or nan for unknown ground");
    }

    private void RequireRoom(int cells, Line line)
    {
        if (cells > Limits.Cells)
        {
            throw PlaceOf(line).Error($"the map has more than the limit of {Limits.Cells} cells: crop it to the course");
        }
    }

    /// <summary>Whether it has a number, and most of its cells are numbers or marks for none.</summary>
    private bool HoldsValues(Line line) => !Csv.IsComment(line.Text.Span) && Split(line).FindAll(Csv.IsFilled) is var row
        && row.Exists(cell => Csv.IsNumber(cell) && !Csv.IsMissing(cell.Scalar))
        && 2 * row.Count(cell => Csv.IsNumber(cell) || Csv.IsMissing(cell.Scalar)) > row.Count;

    private bool IsText(Line line) => !Csv.IsComment(line.Text.Span) && Split(line).Exists(cell => !Csv.IsMissing(cell.Scalar));

    private List<Node> Split(Line line) => Csv.Split(line.Text.ToString(), separator, PlaceOf(line));

    private Place PlaceOf(Line line, int column = 1) => new(path, line.Number, column);

    /// <summary>Those that are not blank.</summary>
    private IEnumerable<Line> Lines()
    {
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            int end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
            var line = text.AsMemory(start..end);
            start = end + 1;
            if (!line.Span.Trim(' ').IsEmpty && !Csv.IsDirective(line.Span))
            {
                yield return new(line, number);
            }
        }
    }

    private readonly record struct Line(ReadOnlyMemory<char> Text, int Number);
}
