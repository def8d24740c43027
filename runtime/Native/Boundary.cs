using System.Runtime.InteropServices;
using System.Text;

namespace Jerboa.Native;

/// <summary>The header's jerboa_status.</summary>
internal enum Status
{
    Ok,
    Negative,
    BadInput,
    TimeLimit,
    Failed,
}

/// <summary>What every export shares: the thread's message, and the checks on pointers from C.</summary>
internal static unsafe class Boundary
{
    /// <summary>Pinned, and ended by a zero.</summary>
    [ThreadStatic]
    private static byte[]? message;

    [UnmanagedCallersOnly(EntryPoint = "jerboa_message")]
    public static byte* Message()
    {
        // A literal lies in the library's own data, and a zero follows it.
        fixed (byte* text = message is null ? "\0"u8 : message)
        {
            return text;
        }
    }

    /// <summary>Ends a call that has nothing to say. It allocates nothing.</summary>
    public static Status Done()
    {
        message = null;
        return Status.Ok;
    }

    /// <summary>Ends a call with a message.</summary>
    public static Status Say(Status status, string text)
    {
        message = text.Length == 0 ? null : GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, message);
        return status;
    }

    /// <summary>Ends a call with a verdict: null is a yes.</summary>
    public static Status Answer(string? reason) => reason is null ? Done() : Say(Status.Negative, reason);

    /// <summary>Ends a call that threw.</summary>
    public static Status Refuse(Exception error)
    {
        try
        {
            return error is InputException or IOException or UnauthorizedAccessException
                ? Say(Status.BadInput, error.Message)
                : Say(Status.Failed, $"{error.GetType().Name}: {error.Message}");
        }
        catch (OutOfMemoryException)
        {
            message = null;
            return Status.Failed;
        }
    }

    /// <exception cref="InputException">The pointer is null.</exception>
    public static ref T At<T>(T* pointer, string name)
        where T : unmanaged
    {
        if (pointer is null)
        {
            throw new InputException($"{name} is a null pointer");
        }

        return ref *pointer;
    }

    /// <exception cref="InputException">The pointer is null, or the text empty.</exception>
    public static string Text(byte* utf8, string name) => At(utf8, name) == 0
        ? throw new InputException($"{name} is empty")
        : Encoding.UTF8.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(utf8));

    /// <exception cref="InputException">The value is outside the range, or no number.</exception>
    public static double Within(double value, Interval range, string name) => range.Contains(value)
        ? value
        : throw new InputException($"{name} is {value}, but must be from {range.Min} to {range.Max}");
}
