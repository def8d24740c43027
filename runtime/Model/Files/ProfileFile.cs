using System.Globalization;
using System.Text.Json;

namespace Jerboa;

/// <summary>A scenario's "profile", and the "scan" in which a plan file keeps its points beside the simplified terrain.</summary>
internal static class ProfileFile
{
    /// <summary>A scan also marks its holes, and the ends of any drawn segments.</summary>
    private const int MostScanPoints = 3 * Limits.Segments;

    /// <summary>Of a path in a message.</summary>
    private const int LongestPath = 200;

    /// <summary>The CSV that a profile names, from the folder of its scenario; null for one that lists its points.</summary>
    public static string? PathOf(Field? profile) => profile is { Node.Scalar: { } name, Place.File: var scenario }
        ? Path.Combine(Path.GetDirectoryName(scenario) ?? "", name)
        : null;

    /// <summary>The same, of a file that must be there.</summary>
    public static string? ExistingPathOf(Field field) => PathOf(field) is { } path && !File.Exists(path)
        ? throw field.Error($"names '{TextFile.Printable(path, LongestPath)}', but there is no such file")
        : PathOf(field);

    public static Terrain Read(Field profile, IEnumerable<Segment> ceilings)
    {
        string? path = ExistingPathOf(profile);
        var rows = path is null ? profile.List(2, Limits.Segments) : ProfileCsv.Load(path);
        return new Profile(Array.ConvertAll(rows, Point), (row, cause) => (row is { } i ? rows[i] : profile).Error(cause))
            .ToTerrain(ceilings);
    }

    public static Scan ReadScan(Field field)
    {
        var map = field.Map("noise", "tolerance", "points");
        var rows = map["points"].List(2, MostScanPoints);
        var points = Array.ConvertAll(rows, Point);
        for (int i = 1; i < points.Length; i++)
        {
            if (points[i].X < points[i - 1].X - Scan.SameX)
            {
                throw rows[i].Error($"is left of the point before it");
            }
        }

        return Array.Exists(points, Scan.IsGround)
            ? new(points, map["noise"].Number("m", 0, 4 * Limits.Coordinate), map["tolerance"].Number("m", 0, 1))
            : throw map["points"].Error($"hold no ground");
    }

    public static void WriteScan(Utf8JsonWriter json, Scan scan)
    {
        json.WriteStartObject("scan");
        json.WriteNumber("noise", scan.Noise);
        json.WriteNumber("tolerance", scan.Tolerance);
        json.WritePropertyName("points");
        json.WriteRawValue($"[{string.Join(", ", scan.Points.Select(Text))}]");
        json.WriteEndObject();

        static string Text(Vector2d point) =>
            string.Create(CultureInfo.InvariantCulture, $"[{point.X}, {(Scan.IsGround(point) ? point.Z : "null")}]");
    }

    /// <summary>[x, z], where z may be empty or left out.</summary>
    private static Vector2d Point(Field row)
    {
        if (row.Node.Items is [_])
        {
            return new(Coordinate(row.List(1, 1)[0], "x"), double.NaN);
        }

        var (x, z) = row.Pair("[x, z]");
        bool missing = z.Node.IsEmpty || (z.Node.Scalar is { } text && Csv.IsMissing(text.AsSpan().Trim()));
        return new(Coordinate(x, "x"), missing ? double.NaN : Coordinate(z, "z"));

        double Coordinate(Field value, string axis) => ScenarioFile.Coordinate(value with { Name = $"{axis} of {row.Name}" });
    }
}
