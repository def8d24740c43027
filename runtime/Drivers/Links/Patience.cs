using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>
/// How long an exchange waits for its answer. In real time, most of one period. In lock step, long enough for a slow
/// simulator; but briefly on a link that has been seen to lose packets, and no longer than a period on one that has died.
/// </summary>
internal sealed class Patience(double rate, LoopClock clock)
{
    // All in nanoseconds.
    private const long Shortest = 2_000_000, Longest = 500_000_000, Dead = 2_000_000_000;

    private readonly long inRealTime = (long)(0.7e9 / rate);
    private long usual = Longest, silence;

    /// <summary>The next wait [ns]. Each miss doubles it.</summary>
    public long Wait => clock == LoopClock.Host || silence >= Dead ? inRealTime : Math.Min(usual + silence, Longest);

    public void Missed() => silence += Wait;

    /// <summary>Ends a silence, which was a loss unless the overdue answer has come after all.</summary>
    public void Answered(bool overdueCame)
    {
        usual = Math.Clamp(overdueCame ? 4 * usual : silence > 0 ? usual / 16 : usual, Shortest, Longest);
        silence = 0;
    }
}
