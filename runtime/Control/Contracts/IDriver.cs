namespace Jerboa.Control;

/// <summary>A robot, real or simulated.</summary>
public interface IDriver : IDisposable
{
    /// <summary>Exchanges a second [Hz].</summary>
    double Rate { get; }

    /// <summary>Sends one command and gives the newest state. Allocates nothing.</summary>
    /// <returns>False when no fresh state came.</returns>
    bool Exchange(in RobotCommand command, out RobotState state);
}
