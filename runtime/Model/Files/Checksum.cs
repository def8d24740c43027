using System.Globalization;
using System.Text;

namespace Jerboa;

/// <summary>
/// A checksum of what a JSON document says, whatever its white space, key order, escapes or spelling of numbers.
/// It finds damage, not forgery: 64-bit FNV-1a, which needs no cryptography library on the robot's computer.
/// </summary>
internal sealed class Checksum
{
    public const string Key = "checksum";

    private ulong hash = 0xCBF29CE484222325;

    /// <summary>Sixteen hexadecimal digits for a map, less its own <see cref="Key"/>.</summary>
    public static string Of(Node document)
    {
        var checksum = new Checksum();
        checksum.Add(document with { Entries = document.Entries!.FindAll(entry => entry.Key.Scalar != Key) });
        return checksum.hash.ToString("x16", CultureInfo.InvariantCulture);
    }

    private void Add(Node node)
    {
        if (node.Entries is { } entries)
        {
            Add('{', entries.Count);
            foreach (var (key, value) in entries.OrderBy(entry => entry.Key.Scalar, StringComparer.Ordinal))
            {
                Add(key);
                Add(value);
            }
        }
        else if (node.Items is { } items)
        {
            Add('[', items.Count);
            items.ForEach(Add);
        }
        else if (!node.Quoted && double.TryParse(node.Scalar, CultureInfo.InvariantCulture, out double number))
        {
            Add('#', number == 0 ? 0 : BitConverter.DoubleToInt64Bits(number));
        }
        else
        {
            byte[] text = Encoding.UTF8.GetBytes(node.Scalar ?? "null");
            Add(node.Quoted ? '"' : '=', text.Length);
            Array.ForEach(text, Add);
        }
    }

    /// <summary>A tag, then eight bytes with the lowest first.</summary>
    private void Add(char tag, long word)
    {
        Add((byte)tag);
        for (int shift = 0; shift < 64; shift += 8)
        {
            Add((byte)(word >> shift));
        }
    }

    private void Add(byte octet) => hash = (hash ^ octet) * 0x100000001B3;
}
