using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using StbImageSharp;

namespace Jerboa;

/// <summary>
/// A grey picture of the ground from above, so that its bottom row has the least y. A transparent pixel is unknown.
/// </summary>
internal static class PngFile
{
    /// <summary>Where the first chunk gives these.</summary>
    private const int WidthAt = 16, HeightAt = 20, DepthAt = 24, ColourAt = 25;

    /// <summary>The colour type of a picture with a palette, whose entries have 8 bits.</summary>
    private const int Palette = 3;

    /// <summary>Red, green, blue and alpha.</summary>
    private const int Channels = 4;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <exception cref="InputException">It is damaged, or in colour.</exception>
    public static MapValues Read(string path, byte[] bytes)
    {
        if (bytes.Length <= ColourAt || !bytes.AsSpan(..WidthAt).EndsWith("IHDR"u8))
        {
            throw Damaged(path);
        }

        uint columns = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(WidthAt));
        uint rows = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(HeightAt));
        MapValues.RequireSize(path, rows, columns);
        if (!IsIntact(bytes))
        {
            throw Damaged(path);
        }

        // The decoder stretches any depth to 16 bits.
        int depth = bytes[ColourAt] == Palette ? 8 : Math.Clamp((int)bytes[DepthAt], 1, 16);
        return new(Decode(path, bytes, ushort.MaxValue / ((1 << depth) - 1)), (int)columns) { AreCounts = true };
    }

    /// <summary>Whether each chunk, up to the last, has its checksum. The decoder does not look.</summary>
    private static bool IsIntact(ReadOnlySpan<byte> bytes)
    {
        // A chunk is its length, its name, its data, and the checksum of name and data.
        const int Frame = 12;
        for (var rest = bytes[Signature.Length..]; rest.Length >= Frame;)
        {
            int length = BinaryPrimitives.ReadInt32BigEndian(rest);
            if (length < 0 || length > rest.Length - Frame
                || Crc32.HashToUInt32(rest.Slice(4, 4 + length)) != BinaryPrimitives.ReadUInt32BigEndian(rest[(8 + length)..]))
            {
                return false;
            }

            if (rest[4..].StartsWith("IEND"u8))
            {
                return true;
            }

            rest = rest[(Frame + length)..];
        }

        return false;
    }

    /// <summary>The library offers 16 bits only through pointers.</summary>
    private static unsafe double[] Decode(string path, byte[] bytes, int stretch)
    {
        using var stream = new MemoryStream(bytes);
        int columns, rows, channels;
        ushort* pixels = StbImage.stbi__load_and_postprocess_16bit(new(stream), &columns, &rows, &channels, Channels);
        try
        {
            return pixels is null ? throw Damaged(path) : Greys(path, new(pixels, rows * columns * Channels), columns, stretch);
        }
        finally
        {
            Marshal.FreeHGlobal((nint)pixels);
        }
    }

    private static double[] Greys(string path, ReadOnlySpan<ushort> pixels, int columns, int stretch)
    {
        double[] values = new double[pixels.Length / Channels];
        for (int i = 0; i < values.Length; i++)
        {
            var (row, column) = Math.DivRem(i, columns);
            values[values.Length - (row + 1) * columns + column] = pixels.Slice(i * Channels, Channels) switch
            {
                [_, _, _, <= ushort.MaxValue / 2] => double.NaN,
                [var red, var green, var blue, _] when red == green && red == blue => red / stretch,
                _ => throw new InputException(path, $"has colour in row {row}, column {column}, but a height map must be grey"),
            };
        }

        return values;
    }

    private static InputException Damaged(string path) => new(path, "is a damaged PNG file");
}
