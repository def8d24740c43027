namespace Jerboa.Control;

/// <summary>
/// A simulated robot. Each exchange advances it by 1 / Rate. Until the first command that runs the motors it is held in
/// its starting stance, as by an operator.
/// </summary>
public interface ISimulator : IDriver
{
    /// <summary>The true state, which no controller may see.</summary>
    Sample Truth { get; }

    /// <summary>The first thing that a real robot would suffer from, or null: a link or a joint that hit something.</summary>
    string? Collision { get; }
}
