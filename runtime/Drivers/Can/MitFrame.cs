using System.Buffers.Binary;
using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>
/// MIT-mode frames, most significant bit first. A command is position 16, velocity 12, kp 12, kd 12 and torque 12 bits; a
/// reply is ID 8, position 16, velocity 12 and torque 12. Each code is truncate((x - min) (2^n - 1) / span), so a frame of
/// zeros is full negative torque.
/// </summary>
internal static class MitFrame
{
    public const ulong Enable = 0xFFFFFFFFFFFFFFFC, Disable = 0xFFFFFFFFFFFFFFFD;

    /// <summary>Never gives a special frame: the one after <see cref="Disable"/> would rewrite the drive's zero.</summary>
    public static ulong Command(in JointCommand command, in FullScale scale) => Math.Min(
        Enable - 1,
        Code(command.Position, -scale.Position, scale.Position, 16) << 48
            | Code(command.Velocity, -scale.Velocity, scale.Velocity, 12) << 36
            | Code(command.Kp, 0, scale.Kp, 12) << 24
            | Code(command.Kd, 0, scale.Kd, 12) << 12
            | Code(command.Torque, -scale.Torque, scale.Torque, 12));

    /// <summary>The state in a reply of six bytes or more.</summary>
    public static JointState State(ReadOnlySpan<byte> reply, in FullScale scale) => new(
        Value(BinaryPrimitives.ReadUInt16BigEndian(reply[1..]), scale.Position, 16),
        Value(BinaryPrimitives.ReadUInt16BigEndian(reply[3..]) >> 4, scale.Velocity, 12),
        Value(BinaryPrimitives.ReadUInt16BigEndian(reply[4..]) & 0xFFF, scale.Torque, 12));

    private static ulong Code(double value, double min, double max, int bits) => double.IsNaN(value)
        ? throw new ArgumentOutOfRangeException(nameof(value), "NaN has no code.")
        : (ulong)((Math.Clamp(value, min, max) - min) / (max - min) * ((1 << bits) - 1));

    private static double Value(int code, double max, int bits) => 2 * max * code / ((1 << bits) - 1) - max;
}
