using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Jerboa;

/// <summary>
/// A matrix as numpy.save writes it: a signature, a version, the length of a Python dict, that dict, and the values.
/// </summary>
internal static partial class NpyFile
{
    private delegate double Reader(ReadOnlySpan<byte> bytes);

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <exception cref="InputException">It is damaged, or holds something else than a matrix of real numbers.</exception>
    public static MapValues Read(string path, byte[] bytes)
    {
        var (header, start) = Header(bytes) ?? throw new InputException(path, "is a NumPy file with a damaged header");
        var type = TypePattern().Match(header);
        var read = ReaderOf(type.Groups["type"].Value)
            ?? throw new InputException(path, "must hold floats or integers: save it with astype(numpy.float32)");
        if (ShapePattern().Match(header) is not { Success: true } shape)
        {
            throw new InputException(path, "must hold an array of two dimensions");
        }

        long rows = Number(shape.Groups["rows"]), columns = Number(shape.Groups["columns"]);
        MapValues.RequireSize(path, rows, columns);
        int size = (int)Number(type.Groups["size"]);
        if (bytes.Length - start < rows * columns * size)
        {
            throw new InputException(path, $"is cut short: it ends before the last of its {rows} by {columns} values");
        }

        bool swapped = type.Groups["order"].Value == (BitConverter.IsLittleEndian ? ">" : "<");
        bool byColumns = FortranPattern().IsMatch(header);
        double[] values = new double[rows * columns];
        for (int i = 0; i < values.Length; i++)
        {
            var value = bytes.AsSpan(start + i * size, size);
            if (swapped)
            {
                value.Reverse();
            }

            values[byColumns ? i % rows * columns + i / rows : i] = read(value);
        }

        return new(values, (int)columns) { AreCounts = type.Groups["type"].Value[0] != 'f' };

        static long Number(Group digits) => long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
    }

    /// <summary>The dict, and where the values start. Its length takes two bytes in version 1, and four since.</summary>
    private static (string Text, int Start)? Header(ReadOnlySpan<byte> bytes)
    {
        var (start, length) = bytes[Signature.Length..] switch
        {
            [1, _, _, _, ..] => (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..])),
            [2 or 3, _, _, _, _, _, ..] => (12, BinaryPrimitives.ReadInt32LittleEndian(bytes[8..])),
            _ => (0, -1),
        };
        return length >= 0 && length <= bytes.Length - start
            ? (Encoding.Latin1.GetString(bytes.Slice(start, length)), start + length)
            : null;
    }

    private static Reader? ReaderOf(string type) => type switch
    {
        "f2" => bytes => (double)MemoryMarshal.Read<Half>(bytes),
        "f4" => bytes => MemoryMarshal.Read<float>(bytes),
        "f8" => MemoryMarshal.Read<double>,
        "i1" => bytes => (sbyte)bytes[0],
        "i2" => bytes => MemoryMarshal.Read<short>(bytes),
        "i4" => bytes => MemoryMarshal.Read<int>(bytes),
        "i8" => bytes => MemoryMarshal.Read<long>(bytes),
        "u1" => bytes => bytes[0],
        "u2" => bytes => MemoryMarshal.Read<ushort>(bytes),
        "u4" => bytes => MemoryMarshal.Read<uint>(bytes),
        "u8" => bytes => MemoryMarshal.Read<ulong>(bytes),
        _ => null,
    };

    [GeneratedRegex("""['"]descr['"]: *['"](?<order>[<>|=]?)(?<type>[fiu](?<size>[1248]))['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]shape['"]: *\( *(?<rows>[0-9]{1,18})L? *, *(?<columns>[0-9]{1,18})L?[ ,]*\)""")]
    private static partial Regex ShapePattern();

    [GeneratedRegex("""['"]fortran_order['"]: *True""")]
    private static partial Regex FortranPattern();
}
