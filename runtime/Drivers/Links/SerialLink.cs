using System.Runtime.InteropServices;
using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>A byte stream to a CAN adapter. A method that throws <see cref="IOException"/> has closed it.</summary>
internal interface ISerialLink : IDisposable
{
    bool IsOpen { get; }

    void Open();

    /// <summary>Returns how many bytes were taken, without waiting.</summary>
    int Write(ReadOnlySpan<byte> bytes);

    /// <summary>Returns how many bytes came by a deadline [ns], as soon as there are any.</summary>
    int Read(Span<byte> buffer, long deadline);
}

/// <summary>A serial port in raw mode, locked against other users.</summary>
internal sealed class SerialLink(string port, int baud) : ISerialLink
{
    private const int LockNow = 2 | 4, BothQueues = 2;

    // In struct termios: the words of the input and control flags, and room for the whole on any C library.
    private const int InputFlags = 0, ControlFlags = 2, SettingsWords = 64;
    private const uint SoftwareFlow = 0x1000, Receive = 0x80, NoModem = 0x800, HardwareFlow = 0x80000000;

    private int descriptor = -1;

    public bool IsOpen => descriptor >= 0;

    public void Open()
    {
        HostTimer.RequireLinux();
        descriptor = Libc.open(port, Libc.ReadWrite | Libc.NoControllingTerminal | Libc.NonBlocking | Libc.CloseOnExec);
        Require(IsOpen, $"cannot be opened: {Marshal.GetLastPInvokeErrorMessage()}");
        Span<uint> settings = stackalloc uint[SettingsWords];
        Require(Libc.tcgetattr(descriptor, settings) == 0, "is not a serial port");
        Require(Libc.flock(descriptor, LockNow) == 0, "is in use by another program");
        Libc.cfmakeraw(settings);
        settings[InputFlags] &= ~SoftwareFlow;
        settings[ControlFlags] = (settings[ControlFlags] | Receive | NoModem) & ~HardwareFlow;
        Require(
            Libc.cfsetspeed(settings, baud) == 0 && Libc.tcsetattr(descriptor, 0, settings) == 0, $"does not take {baud} baud");
        _ = Libc.tcflush(descriptor, BothQueues);
    }

    public int Write(ReadOnlySpan<byte> bytes) => Transferred(Libc.write(descriptor, bytes, bytes.Length));

    public int Read(Span<byte> buffer, long deadline) =>
        Libc.WaitForInput(descriptor, deadline) ? Transferred(Libc.read(descriptor, buffer, buffer.Length)) : 0;

    public void Dispose()
    {
        if (IsOpen)
        {
            _ = Libc.close(descriptor);
            descriptor = -1;
        }
    }

    /// <summary>A port that has hung up reads as ended, and fails on a write.</summary>
    private int Transferred(nint count)
    {
        Require(count > 0 || (count < 0 && Marshal.GetLastPInvokeError() == Libc.TryAgain), "was unplugged");
        return (int)Math.Max(count, 0);
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            Dispose();
            throw new IOException($"the adapter at {TextFile.Printable(port)} {otherwise}");
        }
    }
}
