using System.Diagnostics;
using System.Runtime.InteropServices;
using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>
/// The Linux calls that the framework lacks a form of that neither allocates nor rounds a wait to milliseconds.
/// The constants are the same on x64 and arm64.
/// </summary>
internal static unsafe partial class Libc
{
    public const int TryAgain = 11, SetFlags = 4;
    public const int ReadWrite = 0x2, NoControllingTerminal = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;

    private const int Interrupted = 4;
    private const short Input = 1;

    /// <summary>The monotonic time [ns].</summary>
    public static long Now => Stopwatch.GetTimestamp();

    /// <summary>Waits until a descriptor has input or has failed; false once the deadline [ns] has passed with neither.</summary>
    public static bool WaitForInput(int descriptor, long deadline)
    {
        var request = new PollRequest(descriptor, Input, 0);
        int ready;
        do
        {
            var timeout = Timespec.Of(Math.Max(0, deadline - Now));
            ready = ppoll(&request, 1, &timeout, 0);
        }
        while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);

        return ready != 0;
    }

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int open(string path, int flags);

    [LibraryImport("libc")]
    public static partial int close(int descriptor);

    [LibraryImport("libc", SetLastError = true)]
    public static partial nint read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", SetLastError = true)]
    public static partial nint write(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc")]
    public static partial int flock(int descriptor, int operation);

    [LibraryImport("libc")]
    public static partial int tcgetattr(int descriptor, Span<uint> settings);

    [LibraryImport("libc")]
    public static partial int tcsetattr(int descriptor, int when, ReadOnlySpan<uint> settings);

    [LibraryImport("libc")]
    public static partial void cfmakeraw(Span<uint> settings);

    [LibraryImport("libc")]
    public static partial int cfsetspeed(Span<uint> settings, int baud);

    [LibraryImport("libc")]
    public static partial int tcflush(int descriptor, int queue);

    [LibraryImport("libc")]
    public static partial int tcgetpgrp(int descriptor);

    [LibraryImport("libc")]
    public static partial int getpgrp();

    [LibraryImport("libc")]
    public static partial int setsid();

    [LibraryImport("libc")]
    public static partial int fcntl(int descriptor, int command, int argument);

    [LibraryImport("libc")]
    public static partial int getsockname(int descriptor, Span<byte> address, ref int length);

    [LibraryImport("libc")]
    public static partial int setsockopt(int descriptor, int level, int option, ReadOnlySpan<byte> value, int length);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int ppoll(PollRequest* requests, nint count, Timespec* timeout, nint signalMask);

    private readonly record struct PollRequest(int Descriptor, short Events, short Happened);
}
