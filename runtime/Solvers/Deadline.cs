using System.Diagnostics;

namespace Jerboa.Solvers;

/// <summary>A time limit and a cancellation, polled by the inner loops.</summary>
internal readonly struct Deadline(TimeSpan limit, CancellationToken cancellation)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public TimeSpan Remaining => limit - Stopwatch.GetElapsedTime(start);

    public bool Passed => cancellation.IsCancellationRequested || Remaining <= TimeSpan.Zero;
}
