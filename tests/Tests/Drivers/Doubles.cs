using System.Text;
using Jerboa.Control;
using Jerboa.Drivers;

namespace Jerboa.Tests.Drivers;

/// <summary>A link to an adapter that answers at once, on the caller's thread, so that a lost frame costs no waiting.</summary>
internal sealed class DirectLink(Func<string, string> adapter) : ISerialLink
{
    private string waiting = "";

    public bool IsOpen => true;

    /// <summary>The most bytes that one write takes.</summary>
    public int Room { get; set; } = int.MaxValue;

    /// <summary>The most bytes that one read gives. The usual pieces cut through lines.</summary>
    public int Piece { get; init; } = 97;

    /// <summary>Lets bytes arrive between two exchanges.</summary>
    public void Deliver(string text) => waiting += text;

    public void Open()
    {
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        int count = Math.Min(bytes.Length, Room);
        waiting += adapter(Encoding.ASCII.GetString(bytes[..count]));
        return count;
    }

    public int Read(Span<byte> buffer, long deadline)
    {
        int count = Encoding.ASCII.GetBytes(waiting.AsSpan(0, Math.Min(waiting.Length, Piece)), buffer);
        waiting = waiting[count..];
        return count;
    }

    public void Dispose()
    {
    }
}

/// <summary>A controller whose commands pass through a function of the time [s].</summary>
internal sealed class Meddler(IController inner, Func<double, RobotCommand, RobotCommand> meddle) : IController
{
    public Sample Estimate => inner.Estimate;

    public double TrackingError => inner.TrackingError;

    public string? Reason => inner.Reason;

    /// <summary>Does something in every tick, and leaves the command alone.</summary>
    public static Func<IController, IController> Each(Action<double> action) => inner => new Meddler(inner, (time, command) =>
    {
        action(time);
        return command;
    });

    public ControlStatus Update(double time, in RobotState state, out RobotCommand command)
    {
        var status = inner.Update(time, state, out command);
        command = meddle(time, command);
        return status;
    }

    public void Dispose() => inner.Dispose();
}

internal static class Edits
{
    public static RobotState With(this RobotState state, int joint, Func<JointState, JointState> edit)
    {
        var joints = state.Joints;
        joints[joint] = edit(joints[joint]);
        return state with { Joints = joints };
    }

    public static RobotCommand With(this RobotCommand command, int joint, JointCommand replacement)
    {
        var joints = command.Joints;
        joints[joint] = replacement;
        return command with { Joints = joints };
    }

    public static RobotCommand WithMotor(this RobotCommand command, int motor, JointCommand replacement)
    {
        var motors = command.Motors.GetValueOrDefault();
        motors[motor] = replacement;
        return command with { Motors = motors };
    }
}
