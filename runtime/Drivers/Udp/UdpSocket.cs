using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Jerboa.Drivers;

/// <summary>Addresses as users write them, and sockets that never block.</summary>
internal static class UdpSocket
{
    public const string Scheme = "udp://";

    /// <summary>Reads "HOST:PORT", with or without the scheme. A name's IPv4 address is preferred.</summary>
    /// <exception cref="InputException">It is not such an address.</exception>
    public static IPEndPoint Resolve(string text)
    {
        string bare = (text.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? text[Scheme.Length..] : text).TrimEnd('/');
        int colon = bare.LastIndexOf(':');
        if (colon < 1
            || !ushort.TryParse(bare.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw new InputException($"'{TextFile.Printable(text)}' needs a host and a port, as in udp://127.0.0.1:9870");
        }

        try
        {
            var addresses = IPAddress.TryParse(bare[..colon], out var literal) ? [literal] : Dns.GetHostAddresses(bare[..colon]);
            return new(addresses.OrderBy(address => address.AddressFamily).First(), port);
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"the host of '{TextFile.Printable(text)}' cannot be found");
        }
    }

    /// <summary>
    /// Takes a packet that has been waited for. One with a bad checksum wakes the wait too, and reads as empty.
    /// </summary>
    public static ReadOnlySpan<byte> Take(this Socket socket, Span<byte> buffer, SocketAddress sender)
    {
        try
        {
            return buffer[..socket.ReceiveFrom(buffer, SocketFlags.None, sender)];
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.WouldBlock)
        {
            return [];
        }
    }

    /// <exception cref="InputException">The address is taken, or is not this computer's.</exception>
    public static Socket Bind(IPEndPoint address)
    {
        Socket? socket = null;
        try
        {
            socket = new(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
            socket.Bind(address);
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            throw new InputException($"cannot listen on {address}: {error.Message}");
        }
    }
}
