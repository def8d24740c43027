namespace Jerboa.Terminal;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>No plan, a difference, a stale artifact, a failed check or a missed goal.</summary>
    public const int Negative = 1;

    public const int BadInput = 2;

    /// <summary>The time limit passed with no plan.</summary>
    public const int TimeLimit = 3;

    /// <summary>Stopped by a fault or an interrupt.</summary>
    public const int Stopped = 4;
}
