using System.Globalization;

namespace Jerboa;

/// <summary>The CSV of a trajectory or a log: a header, then one <see cref="Sample"/> a row, with every digit.</summary>
internal static class TrajectoryCsv
{
    /// <summary>The joint rates come last, and a log may lack them.</summary>
    private const int RequiredColumns = 21;

    private static readonly string[] Columns =
    [
        "t", "x", "z", "pitch", "vx", "vz", "pitch_rate",
        "back_contact", "back_hip", "back_knee", "back_fx", "back_fz", "back_hip_torque", "back_knee_torque",
        "front_contact", "front_hip", "front_knee", "front_fx", "front_fz", "front_hip_torque", "front_knee_torque",
        "back_hip_rate", "back_knee_rate", "front_hip_rate", "front_knee_rate",
    ];

    /// <summary>Samples at a rate [Hz] from the first instant, and the last instant too.</summary>
    public static IEnumerable<Sample> Samples(Trajectory trajectory, double rate)
    {
        // A step of mere rounding before the last row would make differences meaningless.
        double steps = Math.Max(1, Math.Ceiling(trajectory.Duration * rate - 1e-4));
        for (long step = 0; step <= steps; step++)
        {
            yield return trajectory.At(step < steps ? step / rate : trajectory.Duration);
        }
    }

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Save(string path, IEnumerable<Sample> samples, CancellationToken cancellation = default) =>
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
            WriteHeader(writer);
            foreach (var sample in samples)
            {
                cancellation.ThrowIfCancellationRequested();
                WriteRow(writer, sample);
            }
        });

    public static void WriteHeader(TextWriter writer) => writer.Write($"{string.Join(',', Columns)}\n");

    /// <summary>Allocates nothing, so that a logging thread causes no collection.</summary>
    public static void WriteRow(TextWriter writer, in Sample sample)
    {
        var (time, pose, twist, back, front) = sample;
        ReadOnlySpan<double> row =
        [
            time, pose.X, pose.Z, pose.Pitch, twist.Vx, twist.Vz, twist.PitchRate,
            back.Contact ? 1 : 0, back.Angles.Hip, back.Angles.Knee,
            back.Force.X, back.Force.Z, back.Torque.Hip, back.Torque.Knee,
            front.Contact ? 1 : 0, front.Angles.Hip, front.Angles.Knee,
            front.Force.X, front.Force.Z, front.Torque.Hip, front.Torque.Knee,
            back.Rates.Hip, back.Rates.Knee, front.Rates.Hip, front.Rates.Knee,
        ];
        Span<char> line = stackalloc char[32 * Columns.Length];
        int length = 0;
        foreach (double value in row)
        {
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
    public static List<Sample> Load(string path)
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
                samples.Add(double.IsFinite(sample.Time) && (samples.Count == 0 || sample.Time >= samples[^1].Time)
                    ? sample
                    : throw place.Error($"t is {sample.Time}, but must be finite and never go back"));
            }
        }

        return samples.Count > 0 ? samples : throw new InputException(path, "has no rows");
    }

    private sealed class Layout
    {
        private readonly char separator;

        /// <summary>For each column of the file, its index in <see cref="Columns"/>, or -1.</summary>
        private readonly int[] meanings;
        private readonly double[] row = new double[Columns.Length];

        public Layout(string header, Place place)
        {
            separator = ",;\t".MaxBy(mark => header.AsSpan().Count(mark));
            meanings = [.. header.Split(separator, 1000)
                .Select(name => Array.IndexOf(Columns, Spelling.Match(name.Trim(' ', '"'), Columns)))];
            for (int column = 0; column < Columns.Length; column++)
            {
                int count = meanings.AsSpan().Count(column);
                if (count > 1 || (count == 0 && column < RequiredColumns))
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
                    string cause = cell.Contains(',') ? "write a decimal point, not a decimal comma" : "it must be a number";
                    return mayBeCut ? null : throw (place with { Column = range.Start.Value + 1 })
                        .Error($"{Columns[meanings[index]]} is '{TextFile.Printable(cell.ToString())}': {cause}");
                }

                index++;
            }

            return index == meanings.Length
                ? new(row[0], new(row[1], row[2], row[3]), new(row[4], row[5], row[6]), Leg(7, 21), Leg(14, 23))
                : mayBeCut ? null : throw place.Error($"this row has {index} values, but the header has {meanings.Length}");
        }

        private LegSample Leg(int first, int rates) => new(
            row[first] != 0, new(row[first + 1], row[first + 2]), new(row[rates], row[rates + 1]),
            new(row[first + 3], row[first + 4]), new(row[first + 5], row[first + 6]));
    }
}
