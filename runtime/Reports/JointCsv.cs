using System.Globalization;

namespace Jerboa.Reports;

/// <summary>A <see cref="MotionTable"/> as CSV: all of it, or only the root's pose and the joints' angles.</summary>
internal static class JointCsv
{
    /// <summary>The names that get an apostrophe before them, so that no spreadsheet runs them as formulas.</summary>
    public static IEnumerable<string> Renamed(Robot robot) =>
        MotionTable.SourceOf(robot).Joints.Select(joint => joint.Name).Where(IsFormula);

    /// <summary>Writes the pose and the angles at a rate [Hz], and at the last instant. A file is whole or absent.</summary>
    /// <exception cref="InputException">Two columns would have one name, or the path cannot be written.</exception>
    public static void Save(string path, Plan plan, double rate, CancellationToken cancellation = default)
    {
        var table = new MotionTable(plan);
        Save(path, table, table.PoseColumns, TrajectoryCsv.Times(plan.Trajectory, rate), cancellation);
    }

    /// <summary>The same with every column, and with equal steps of time.</summary>
    /// <exception cref="InputException">Two columns would have one name, or the path cannot be written.</exception>
    public static void SaveMotion(string path, Plan plan, double rate, CancellationToken cancellation = default)
    {
        var table = new MotionTable(plan);
        Save(path, table, table.Columns.Count, table.Times(rate), cancellation);
    }

    private static void Save(
        string path, MotionTable table, int columns, IEnumerable<double> times, CancellationToken cancellation)
    {
        string[] header = [.. table.Columns.Take(columns).Select(Cell)];
        MotionTable.RequireDistinct(header);
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            writer.WriteLine(string.Join(',', header));
            foreach (double time in times)
            {
                cancellation.ThrowIfCancellationRequested();
                writer.WriteLine(string.Join(',', table.RowAt(time).Take(columns).Select(Number)));
            }
        });
    }

    private static string Number(double value) => (value == 0 ? 0 : value).ToString(CultureInfo.InvariantCulture);

    private static bool IsFormula(string name) => name.TrimStart() is ['=' or '+' or '-' or '@', ..];

    /// <summary>Quoted as in RFC 4180, and also for the other marks that spreadsheets split at.</summary>
    private static string Cell(string name)
    {
        string text = IsFormula(name) ? $"'{name}" : name;
        bool plain = !text.Any(",;\t\"\r\n".Contains) && text == text.Trim();
        return plain ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
