using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Jerboa;

/// <summary>
/// A checksum of what a JSON document says, whatever its white space, key order, escapes or spelling of numbers.
/// It finds damage, not forgery.
/// </summary>
internal sealed class Checksum
{
    public const string Key = "checksum";

    private readonly XxHash128 hash = new();

    /// <summary>32 hexadecimal digits for a map, less its own <see cref="Key"/>.</summary>
    public static string Of(Node document)
    {
        var checksum = new Checksum();
        checksum.Add(document with { Entries = document.Entries!.FindAll(entry => entry.Key.Scalar != Key) });
        return Convert.ToHexStringLower(checksum.hash.GetCurrentHash());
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
            hash.Append(text);
        }
    }

    /// <summary>A tag, then eight bytes with the lowest first.</summary>
    private void Add(char tag, long word)
    {
        Span<byte> bytes = stackalloc byte[1 + sizeof(long)];
        bytes[0] = (byte)tag;
        BinaryPrimitives.WriteInt64LittleEndian(bytes[1..], word);
        hash.Append(bytes);
    }
}
