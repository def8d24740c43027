using System.Runtime.InteropServices;

namespace Jerboa.Control;

/// <summary>A struct timespec of a 64-bit Linux.</summary>
internal readonly record struct Timespec(long Seconds, long Nanoseconds)
{
    private const long Second = 1_000_000_000;

    public long Total => Seconds * Second + Nanoseconds;

    public static Timespec Of(long nanoseconds) => new(nanoseconds / Second, nanoseconds % Second);
}

/// <summary>Linux's monotonic clock.</summary>
internal sealed partial class HostTimer : ITimer
{
    private const int Monotonic = 1, Absolute = 1, Interrupted = 4;

    public HostTimer() => RequireLinux();

    public long Now
    {
        get
        {
            _ = clock_gettime(Monotonic, out var now);
            return now.Total;
        }
    }

    /// <exception cref="InputException">This is another system.</exception>
    public static void RequireLinux()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
        {
            throw new InputException("Running in real time, and every driver but the simulators, needs a 64-bit Linux.");
        }
    }

    public void SleepUntil(long deadline)
    {
        // It returns its error number instead of setting errno.
        while (clock_nanosleep(Monotonic, Absolute, Timespec.Of(deadline), 0) == Interrupted)
        {
        }
    }

    [LibraryImport("libc")]
    private static partial int clock_gettime(int clock, out Timespec time);

    [LibraryImport("libc")]
    private static partial int clock_nanosleep(int clock, int flags, in Timespec time, nint remaining);
}
