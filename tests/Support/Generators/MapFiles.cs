using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using static System.FormattableString;

namespace Jerboa.Support;

/// <summary>Writes a height map in each format that a scenario may name, from the formats' own specifications.</summary>
internal static class MapFiles
{
    /// <summary>A PNG's grey level is so many metres over the offset [m]. Level zero is unknown.</summary>
    public const double Scale = 1e-4, Offset = -2;

    public static string[] Formats { get; } = ["csv", "xyz", "npy", "png"];

    /// <summary>Writes the map and a scenario that names it, and returns the scenario's path.</summary>
    public static string Save(ScratchFolder folder, HeightMap map, string format)
    {
        string grid = Invariant($", origin: [{map.Origin.X}, {map.Origin.Y}], resolution: {map.Step.X}");
        var (bytes, keys) = format switch
        {
            "csv" => (Text(map.Heights.Chunk(map.Columns).Select(Row)), grid),
            "xyz" => (Text(map.Heights.Select(Point).Prepend("x,y,z")), ""),
            "npy" => (Npy("<f8", $"({map.Rows}, {map.Columns})", MemoryMarshal.AsBytes(map.Heights.AsSpan()).ToArray()), grid),
            "png" => (Png(map.Columns, 16, 0, [.. map.Heights.Chunk(map.Columns).Reverse().Select(Levels)]),
                Invariant($"{grid}, scale: {Scale}, offset: {Offset}, unknown: 0")),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        File.WriteAllBytes(folder[$"map.{format}"], bytes);
        return folder.Write($"{format}.yaml", $"height_map: {{file: map.{format}{keys}}}\nstart: {{x: 0}}\ngoal: {{x: [0, 1]}}");

        string Point(double z, int i) =>
            Row([map.Origin.X + i % map.Columns * map.Step.X, map.Origin.Y + i / map.Columns * map.Step.Y, z]);
    }

    /// <summary>A NumPy file of version 1.</summary>
    public static byte[] Npy(string type, string shape, byte[] values, bool byColumns = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {byColumns}, 'shape': {shape}, }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. values];
    }

    /// <summary>A picture with a depth [bits] and a colour type, from the bytes of its rows, top first.</summary>
    public static byte[] Png(int width, byte depth, byte colour, params byte[][] rows)
    {
        using var pixels = new MemoryStream();
        using (var zlib = new ZLibStream(pixels, CompressionLevel.Fastest))
        {
            Array.ForEach(rows, row => zlib.Write([0, .. row]));
        }

        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)rows.Length), depth, colour, 0, 0, 0];
        return [0x89, .. "PNG\r\n\x1A\n"u8, .. Chunk([.. "IHDR"u8, .. header]), .. Chunk([.. "IDAT"u8, .. pixels.ToArray()]),
            .. Chunk([.. "IEND"u8])];

        static byte[] Chunk(byte[] named) =>
            [.. BigEndian((uint)named.Length - 4), .. named, .. BigEndian(Crc32.HashToUInt32(named))];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private static byte[] Levels(double[] row) =>
        [.. row.SelectMany(z => BigEndian(double.IsNaN(z) ? 0 : (uint)Math.Round((z - Offset) / Scale))[2..])];

    private static string Row(double[] values) => string.Join(',', values.Select(value => Invariant($"{value:f4}")));

    private static byte[] Text(IEnumerable<string> lines) => Encoding.ASCII.GetBytes(string.Join('\n', lines));
}
