namespace Jerboa.Planning.Tasks;

/// <summary>What a jump does besides travelling.</summary>
/// <param name="Turns">Whole turns of pitch in its flight.</param>
/// <param name="Apex">A height [m] that the torso must reach in it.</param>
/// <param name="EntrySpeed">Along the ground [m/s] where the push begins; zero from rest.</param>
/// <param name="ExitSpeed">The same where the landing ends.</param>
internal readonly record struct Move(int Turns, double? Apex, double EntrySpeed, double ExitSpeed)
{
    public bool Runs => EntrySpeed != 0 || ExitSpeed != 0;
}
