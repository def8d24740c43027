using Jerboa.Control;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Jerboa.Drivers;

/// <summary>
/// The two packets, little-endian with no padding.
/// Command: "JBC1", u32 sequence, u32 mode, then per joint f32 position, velocity, kp, kd, torque.
/// State: "JBS1", u32 sequence answered, u32 flags, f64 time, per joint f32 position, velocity, torque, then f32 pose and twist.
/// </summary>
internal static class UdpPackets
{
    public const int Size = 92;

    private const uint BodyValid = 1, Fault = 2;

    public static void Write(Span<byte> packet, uint sequence, in RobotCommand command)
    {
        var writer = new ByteWriter(packet);
        writer.Bytes("JBC1"u8);
        writer.UInt32(sequence);
        writer.UInt32(command.Run ? 1u : 0u);
        foreach (var joint in command.Run ? command.Joints : default)
        {
            writer.Singles(joint.Position, joint.Velocity, joint.Kp, joint.Kd, joint.Torque);
        }
    }

    public static void Write(Span<byte> packet, uint sequence, in RobotState state)
    {
        var writer = new ByteWriter(packet);
        writer.Bytes("JBS1"u8);
        writer.UInt32(sequence);
        writer.UInt32((state.BodyValid ? BodyValid : 0) | (state.Fault ? Fault : 0));
        writer.Double(state.Time);
        foreach (var joint in state.Joints)
        {
            writer.Singles(joint.Position, joint.Velocity, joint.Torque);
        }

        writer.Singles(state.Pose.X, state.Pose.Z, state.Pose.Pitch, state.Twist.Vx, state.Twist.Vz, state.Twist.PitchRate);
    }

    /// <summary>A command with an unknown mode or a value that is not finite is malformed.</summary>
    public static bool TryReadCommand(ReadOnlySpan<byte> packet, out uint sequence, out RobotCommand command)
    {
        command = default;
        if (!TryReadHeader(packet, "JBC1"u8, out sequence, out uint mode) || mode > 1)
        {
            return false;
        }

        Joints<JointCommand> joints = default;
        double sum = 0;
        for (int joint = 0; joint < Joint.Count && mode == 1; joint++)
        {
            var values = packet[(12 + 20 * joint)..];
            var read = joints[joint] = new(At(values, 0), At(values, 1), At(values, 2), At(values, 3), At(values, 4));
            sum += read.Position + read.Velocity + read.Kp + read.Kd + read.Torque;
        }

        command = new(mode == 1, joints);
        return double.IsFinite(sum);
    }

    /// <summary>A value that is not finite is passed on: it is a fault of the robot, not of the packet.</summary>
    public static bool TryReadState(ReadOnlySpan<byte> packet, out uint sequence, out RobotState state)
    {
        state = default;
        if (!TryReadHeader(packet, "JBS1"u8, out sequence, out uint flags))
        {
            return false;
        }

        Joints<JointState> joints = default;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var values = packet[(20 + 12 * joint)..];
            joints[joint] = new(At(values, 0), At(values, 1), At(values, 2));
        }

        var body = packet[68..];
        bool valid = (flags & BodyValid) != 0;
        Pose pose = valid ? new(At(body, 0), At(body, 1), At(body, 2)) : default;
        Twist twist = valid ? new(At(body, 3), At(body, 4), At(body, 5)) : default;
        state = new(ReadDoubleLittleEndian(packet[12..]), joints, valid, pose, twist, (flags & Fault) != 0);
        return true;
    }

    private static bool TryReadHeader(ReadOnlySpan<byte> packet, ReadOnlySpan<byte> magic, out uint sequence, out uint word)
    {
        bool whole = packet.Length == Size && packet.StartsWith(magic);
        (sequence, word) = whole ? (ReadUInt32LittleEndian(packet[4..]), ReadUInt32LittleEndian(packet[8..])) : default;
        return whole;
    }

    private static double At(ReadOnlySpan<byte> singles, int index) => ReadSingleLittleEndian(singles[(4 * index)..]);
}
