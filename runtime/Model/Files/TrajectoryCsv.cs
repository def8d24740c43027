using System.Globalization;

namespace Jerboa;

/// <summary>The CSV of a trajectory or a log: a header, then one <see cref="Sample"/> a row, with every digit.</summary>
internal static class TrajectoryCsv
{
    /// <summary>The least last step, as a share of the others. One of mere rounding would make differences meaningless.</summary>
    private const double ShortestLastStep = 1e-4;

    /// <summary>Room for any double and its comma.</summary>
    private const int LettersPerValue = 32;

    private const int MostColumns = 1000;

    /// <summary>Samples at a rate [Hz] from the first instant, and the last instant too.</summary>
    public static IEnumerable<Sample> Samples(Trajectory trajectory, double rate) =>
        Times(trajectory, rate).Select(time => trajectory.At(time));

    /// <summary>The times [s] of those samples.</summary>
    public static IEnumerable<double> Times(Trajectory trajectory, double rate)
    {
        double steps = Math.Max(1, Math.Ceiling(trajectory.Duration * rate - ShortestLastStep));
        for (long step = 0; step <= steps; step++)
        {
            yield return step < steps ? step / rate : trajectory.Duration;
        }
    }

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Save(string path, IEnumerable<Sample> samples, CancellationToken cancellation = default) =>
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
            bool first = true;
            foreach (var sample in samples)
            {
                cancellation.ThrowIfCancellationRequested();
                if (first)
                {
                    WriteHeader(writer, sample);
                    first = false;
                }

                WriteRow(writer, sample);
            }
        });

    /// <summary>The header for rows like this one.</summary>
    public static void WriteHeader(TextWriter writer, in Sample first) =>
        writer.Write($"{string.Join(',', LogColumns.Names, 0, LogColumns.CountOf(first))}\n");

    /// <summary>Allocates nothing, so that a logging thread causes no collection.</summary>
    public static void WriteRow(TextWriter writer, in Sample sample)
    {
        Span<double> row = stackalloc double[LogColumns.CountOf(sample)];
        LogColumns.Write(sample, row);
        Span<char> line = stackalloc char[LettersPerValue * row.Length];
        int length = 0;
        foreach (double value in row)
        {
            // Never "-0".
            (value == 0 ? 0 : value).TryFormat(line[length..], out int written, default, CultureInfo.InvariantCulture);
            length += written;
            line[length++] = ',';
        }

        line[length - 1] = '\n';
        writer.Write(line[..length]);
    }

    /// <summary>
    /// Reads a log by its header, with commas, semicolons or tabs. Other columns are ignored, and so is a last row that a
    /// killed run cut short. Any value but the time may be NaN, as in the record of a fault.
    /// </summary>
    /// <exception cref="InputException">It is not such a file.</exception>
    public static List<Sample> Load(string path) => FileKind.Log.Read(path, () => Read(path));

    private static List<Sample> Read(string path)
    {
        List<Sample> samples = [];
        Layout? layout = null;
        var place = new Place(path, 0, 1);
        var text = TextFile.Read(path, Limits.LogBytes).AsSpan();
        foreach (var range in text.Split('\n'))
        {
            var line = text[range];
            place = place with { Line = place.Line + 1 };
            if (line.Trim(" ,;\t\"").IsEmpty || (layout is null && (line[0] == '#' || line.StartsWith("sep="))))
            {
                continue;
            }

            if (layout is null)
            {
                layout = new(line.ToString(), place);
            }
            else if (layout.Read(line, place, mayBeCut: range.End.GetOffset(text.Length) == text.Length) is { } sample)
            {
                if (!double.IsFinite(sample.Time) || (samples.Count > 0 && sample.Time < samples[^1].Time))
                {
                    throw place.Error($"t is {sample.Time}, but must be finite and never go back");
                }

                samples.Add(sample);
            }
        }

        return samples.Count > 0 ? samples : throw new InputException(path, "has no rows");
    }

    private sealed class Layout
    {
        private static readonly string[] Columns = LogColumns.Names;

        private readonly char separator;
        private readonly bool spatial;

        /// <summary>For each column of the file, its index in <see cref="Columns"/>, or -1.</summary>
        private readonly int[] meanings;
        private readonly double[] row = new double[Columns.Length];

        public Layout(string header, Place place)
        {
            separator = ",;\t".MaxBy(mark => header.AsSpan().Count(mark));
            meanings = [.. header.Split(separator, MostColumns)
                .Select(name => Array.IndexOf(Columns, Spelling.Match(name.Trim(' ', '"'), Columns)))];
            spatial = LogColumns.Spatial.All(name => meanings.Contains(Array.IndexOf(Columns, name)));
            for (int column = 0; column < Columns.Length; column++)
            {
                int count = meanings.AsSpan().Count(column);
                if (count > 1 || (count == 0 && column < LogColumns.Required))
                {
                    throw place.Error($"the column '{Columns[column]}' is {(count == 0 ? "missing" : "repeated")}");
                }
            }
        }

        public Sample? Read(ReadOnlySpan<char> line, Place place, bool mayBeCut)
        {
            int index = 0;
            foreach (var range in line.Split(separator))
            {
                var cell = line[range].Trim(" \"");
                if (index < meanings.Length && meanings[index] >= 0
                    && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out row[meanings[index]]))
                {
                    return mayBeCut ? null : throw NoNumber(place with { Column = range.Start.Value + 1 }, meanings[index], cell);
                }

                index++;
            }

            if (index != meanings.Length)
            {
                return mayBeCut ? null : throw place.Error($"this row has {index} values, but the header has {meanings.Length}");
            }

            return LogColumns.Read(row, spatial);
        }

        private static InputException NoNumber(Place place, int column, ReadOnlySpan<char> cell)
        {
            string cause = cell.Contains(',') ? "write a decimal point, not a decimal comma" : "it must be a number";
            return place.Error($"{Columns[column]} is '{TextFile.Printable(cell.ToString())}': {cause}");
        }
    }
}
