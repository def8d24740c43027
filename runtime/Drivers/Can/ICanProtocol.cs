using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>What a line from an adapter turned out to be.</summary>
internal enum LineKind
{
    /// <summary>The adapter took a command.</summary>
    Receipt,

    /// <summary>One of our drives gave its state.</summary>
    Answer,

    /// <summary>A frame from another device.</summary>
    Foreign,

    /// <summary>An error from the adapter, in words.</summary>
    Complaint,

    /// <summary>A line that cannot be read.</summary>
    Malformed,
}

/// <summary>A drive's state at its own shaft, and its trouble in words if it has any.</summary>
internal readonly record struct DriveAnswer(int Joint, JointState State, string? Fault);

/// <summary>The lines that one kind of drive and adapter speak. Nothing here allocates.</summary>
internal interface ICanProtocol
{
    /// <summary>What readies an adapter that has just been opened.</summary>
    ReadOnlySpan<byte> Greeting { get; }

    /// <summary>Writes one line, which the drive will answer: a command at its shaft, or a stop when there is none.</summary>
    void Write(ref ByteWriter lines, int joint, JointCommand? command);

    /// <summary>Reads a line without its end.</summary>
    LineKind Read(ReadOnlySpan<byte> line, out DriveAnswer answer);
}

internal static class MotorLookup
{
    /// <summary>The joint whose drive has this ID, or -1.</summary>
    public static int JointOf(this Motor[] motors, int id)
    {
        int joint = motors.Length - 1;
        while (joint >= 0 && motors[joint].Id != id)
        {
            joint--;
        }

        return joint;
    }
}
