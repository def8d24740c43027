namespace Jerboa.Planning.Routes;

/// <summary>One jump of a route. Its sites count no turns.</summary>
internal sealed record Hop(Site From, Site To, Move Move, Arc Arc)
{
    /// <summary>Sites on other footholds that would serve the route about as well.</summary>
    public Site[] Rivals { get; init; } = [];
}

/// <summary>How far a route has come, apart from where it stands.</summary>
/// <param name="Jumps">Made so far.</param>
/// <param name="TurnsLeft">Of the scenario's flips.</param>
/// <param name="Apex">The height [m] that is still to be reached.</param>
/// <param name="Speed">Along the ground [m/s].</param>
internal readonly record struct Progress(int Jumps, int TurnsLeft, double? Apex, double Speed)
{
    /// <summary>Whether a course may end like this.</summary>
    public bool IsComplete => TurnsLeft == 0 && Apex is null && Speed == 0;

    public Progress After(Move move) => new(Jumps + 1, TurnsLeft - move.Turns, move.Apex is null ? Apex : null, move.ExitSpeed);
}
