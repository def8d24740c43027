namespace Jerboa.Control;

/// <summary>A robot with a controller of its own, which must let go before anything is sent, even a stop.</summary>
internal interface ISelfDriven : IDriver
{
    /// <summary>Makes this driver the only one that commands the motors. It may take many seconds.</summary>
    /// <returns>Why it could not, or null.</returns>
    Fault? TakeOver(Plan plan, CancellationToken cancellation);
}
