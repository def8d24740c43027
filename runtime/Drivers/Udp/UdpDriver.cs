using System.Net;
using System.Net.Sockets;
using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>A robot or an outside simulator that answers each command packet with a state packet. Linux only.</summary>
public sealed class UdpDriver : IDriver
{
    /// <summary>The usual rate [Hz].</summary>
    public const double DefaultRate = 4000;

    // An answer to a command older than this [s] is late, even if nothing newer has come.
    private const double OldestAnswer = 0.01;

    // A flood of packets may not hold up a tick.
    private const int MostPacketsPerExchange = 64;

    // Not connected, so that foreign packets can be counted.
    private readonly Socket socket;
    private readonly SocketAddress robot, sender;
    private readonly Patience patience;

    // One byte over, so that a packet that is too long shows.
    private readonly byte[] buffer = new byte[UdpPackets.Size + 1];
    private DroppedPackets dropped;
    private uint sent, answered;

    /// <summary>Opens a socket. Nothing is sent yet.</summary>
    /// <param name="address">Where the robot listens, and answers from.</param>
    /// <param name="clock">The clock of the run: on the robot's, each exchange waits for its answer.</param>
    /// <param name="rate">Exchanges a second [Hz].</param>
    public UdpDriver(IPEndPoint address, LoopClock clock = LoopClock.Host, double rate = DefaultRate)
    {
        HostTimer.RequireLinux();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rate);
        (Rate, patience, robot, sender) = (rate, new(rate, clock), address.Serialize(), new(address.AddressFamily));
        bool six = address.AddressFamily == AddressFamily.InterNetworkV6;
        var local = IPAddress.IsLoopback(address.Address)
            ? six ? IPAddress.IPv6Loopback : IPAddress.Loopback
            : six ? IPAddress.IPv6Any : IPAddress.Any;
        socket = UdpSocket.Bind(new(local, 0));
    }

    /// <inheritdoc/>
    public double Rate { get; }

    /// <inheritdoc/>
    public DroppedPackets Dropped => dropped;

    /// <inheritdoc/>
    public string? Diagnosis =>
        answered == 0 && dropped != default ? "packets came, but none was a valid answer from its address" : null;

    /// <inheritdoc/>
    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        var packet = buffer.AsSpan(0, UdpPackets.Size);
        UdpPackets.Write(packet, ++sent, command);
        try
        {
            socket.SendTo(packet, SocketFlags.None, robot);
            return Receive(Libc.Now + patience.Wait, out state);
        }
        catch (SocketException error)
        {
            throw new IOException($"the network link failed: {error.Message}", error);
        }
    }

    /// <inheritdoc/>
    public void Dispose() => socket.Dispose();

    private bool Receive(long deadline, out RobotState state)
    {
        state = default;
        int accepted = 0;
        for (int i = 0; i < MostPacketsPerExchange && answered != sent && Libc.WaitForInput((int)socket.Handle, deadline); i++)
        {
            if (Accept(socket.Take(buffer, sender), out var newer))
            {
                state = newer with { Fault = newer.Fault || state.Fault };
                dropped.Late += accepted++ > 0 ? 1 : 0;
            }
        }

        if (accepted == 0)
        {
            patience.Missed();
            return false;
        }

        patience.Answered(overdueCame: accepted > 1 || answered != sent);
        return true;
    }

    private bool Accept(ReadOnlySpan<byte> packet, out RobotState state)
    {
        bool whole = UdpPackets.TryReadState(packet, out uint sequence, out state);

        // Differences, so that the sequence may wrap.
        int age = (int)(sent - sequence), news = (int)(sequence - answered);
        if (!sender.Equals(robot) || (whole && age < 0))
        {
            dropped.Foreign++;
        }
        else if (!whole)
        {
            dropped.Malformed++;
        }
        else if (news == 0)
        {
            dropped.Repeated++;
        }
        else if (news < 0 || age > OldestAnswer * Rate)
        {
            dropped.Late++;
        }
        else
        {
            answered = sequence;
            return true;
        }

        return false;
    }
}
