namespace Jerboa.Control;

/// <summary>A robot, real or simulated.</summary>
public interface IDriver : IDisposable
{
    /// <summary>Exchanges a second [Hz].</summary>
    double Rate { get; }

    /// <summary>The packets dropped so far.</summary>
    DroppedPackets Dropped => default;

    /// <summary>What the driver knows about a drive fault or a silence, such as which motor it is; or null.</summary>
    string? Diagnosis => null;

    /// <summary>Sends one command and gives the newest state. Allocates nothing.</summary>
    /// <returns>False when no fresh state came.</returns>
    /// <exception cref="IOException">The link to the robot is broken.</exception>
    bool Exchange(in RobotCommand command, out RobotState state);
}

/// <summary>Counts of packets that a driver did not use.</summary>
/// <param name="Late">Answers that were too old, or that a newer one had overtaken.</param>
/// <param name="Repeated">Second answers to one command.</param>
/// <param name="Malformed">Packets that could not be read.</param>
/// <param name="Foreign">Packets from another sender, or answers to commands that were never sent.</param>
public record struct DroppedPackets(long Late, long Repeated, long Malformed, long Foreign);
