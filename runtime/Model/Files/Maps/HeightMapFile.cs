namespace Jerboa;

/// <summary>The values of a map's file, row after row, in the file's own unit. NaN is unknown.</summary>
internal sealed record MapValues(double[] Values, int Columns)
{
    /// <summary>Whether they are whole numbers, which mean nothing without a scale.</summary>
    public bool AreCounts { get; init; }

    /// <summary>The origin and the step of a <see cref="HeightMap"/>, if the file gives them.</summary>
    public ((double X, double Y) Origin, (double X, double Y) Step)? Grid { get; init; }

    /// <exception cref="InputException">There are too many cells, or none.</exception>
    public static void RequireSize(string path, long rows, long columns)
    {
        if (Math.Min(rows, columns) < 1 || (double)rows * columns > Limits.Cells)
        {
            throw new InputException(path, $"has {rows} by {columns} cells, but a map has from 1 to {Limits.Cells} in all");
        }
    }
}

/// <summary>A scenario's "height_map".</summary>
internal static class HeightMapFile
{
    /// <summary>A cell of more than this [m] is larger than any foothold, and probably given in another unit.</summary>
    private const double LargestCell = 1;

    /// <summary>The file that a map names, from the folder of its scenario; null for one that lists its heights.</summary>
    public static string? PathOf(Field? map) => ProfileFile.PathOf(map is { } given ? FieldMap.Peek(given, "file") : null);

    public static Landscape Read(Field field) => ReadMap(field).ToLandscape(field.Error);

    public static HeightMap ReadMap(Field field)
    {
        var map = field.Map("file", "heights", "origin", "resolution", "scale", "offset", "unknown");
        var read = (map.Optional("file"), map.Optional("heights")) switch
        {
            ({ } file, null) => Load(file, map),
            (null, { } heights) => Listed(heights),
            _ => throw field.Error($"needs either 'file' or 'heights'"),
        };
        if (read.AreCounts && map.Optional("scale") is null)
        {
            throw field.Error($"needs a 'scale': its file holds whole numbers, and that is the height of one in metres");
        }

        ToMetres(read.Values, map);
        if (read.Grid is not var (origin, step))
        {
            var (x, y) = map["origin"].Pair("[x, y]");
            double size = map["resolution"].Number("m", Limits.SmallestCell, LargestCell);
            return new(read.Values, read.Columns, (ScenarioFile.Coordinate(x), ScenarioFile.Coordinate(y)), (size, size));
        }

        return (map.Optional("origin") ?? map.Optional("resolution")) is { } needless
            ? throw needless.Error($"follows from the file's columns x and y: leave it out")
            : new(read.Values, read.Columns, origin, step);
    }

    /// <summary>The first bytes tell the format, whatever the file's name.</summary>
    private static MapValues Load(Field file, FieldMap map)
    {
        file.Text();
        string path = ProfileFile.ExistingPathOf(file)!;
        byte[] bytes = TextFile.ReadBytes(path, Limits.MapBytes);
        if (bytes.AsSpan().StartsWith(NpyFile.Signature))
        {
            return NpyFile.Read(path, bytes);
        }

        if (bytes.AsSpan().StartsWith(PngFile.Signature))
        {
            return PngFile.Read(path, bytes);
        }

        string text = TextFile.TryDecode(bytes) ?? throw new InputException(path, "is no CSV, NumPy .npy or PNG file");
        return new MapCsv(path, text)
            .Read(isPlaced: map.Optional("resolution") is not null, isScaled: map.Optional("scale") is not null);
    }

    private static MapValues Listed(Field heights)
    {
        var rows = heights.List(1, Limits.Cells);
        int columns = rows[0].List(1, Limits.Cells).Length;
        return new([.. rows.SelectMany(Row)], columns);

        IEnumerable<double> Row(Field row) => row.List(1, Limits.Cells) is var cells && cells.Length == columns
            ? cells.Select(cell => cell.Node.IsEmpty || IsMissing(cell.Node) ? double.NaN : AnyNumber(cell, "m"))
            : throw row.Error($"has {cells.Length} entries, but the first row has {columns}");

        static bool IsMissing(Node cell) => cell.Scalar is { } text && Csv.IsMissing(text.AsSpan().Trim());
    }

    /// <summary>height = offset + scale x value.</summary>
    private static void ToMetres(double[] values, FieldMap map)
    {
        double scale = map.Optional("scale")?.Number("m", -Limits.Coordinate, Limits.Coordinate) ?? 1;
        double offset = map.Optional("offset") is { } given ? ScenarioFile.Coordinate(given) : 0;
        double unknown = map.Optional("unknown") is { } mark ? AnyNumber(mark, "") : double.NaN;
        if (scale == 0)
        {
            throw map["scale"].Error($"is 0, but must be the height in metres that a value of 1 stands for");
        }

        // A file of single precision holds the mark rounded.
        foreach (ref double value in values.AsSpan())
        {
            value = value == unknown || value == (float)unknown ? double.NaN : offset + scale * value;
        }
    }

    private static double AnyNumber(Field field, string unit) => field.Number(unit, double.MinValue, double.MaxValue);
}
