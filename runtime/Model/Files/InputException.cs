namespace Jerboa;

/// <summary>Input that cannot be used. The message is complete, as in "robot.yaml:9:19: cause".</summary>
public sealed class InputException : Exception
{
    /// <summary>An error that belongs to no file, such as a bad option.</summary>
    public InputException(string message)
        : base(message)
    {
    }

    /// <summary>An error in a file as a whole.</summary>
    public InputException(string file, string cause)
        : base($"{file}: {cause}")
    {
    }

    /// <summary>An error at a place in a file; lines and columns count from 1.</summary>
    public InputException(string file, long line, long column, string cause)
        : base($"{file}:{line}:{column}: {cause}")
    {
    }
}
