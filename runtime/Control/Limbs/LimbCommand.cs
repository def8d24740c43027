namespace Jerboa.Control;

/// <summary>The commands of a <see cref="Limb"/>'s motors. A planar limb has no abduction, and ignores that one.</summary>
internal readonly record struct LimbCommand(JointCommand Abduction, JointCommand Hip, JointCommand Knee)
{
    /// <summary>The whole robot's command: left and right as one, and each single motor too if the limbs are four.</summary>
    public static RobotCommand Join(ReadOnlySpan<SensedLimb> limbs, ReadOnlySpan<LimbCommand> commands)
    {
        Joints<JointCommand> joints = default;
        QuadrupedJoints<JointCommand> motors = default;
        foreach (var sensed in limbs)
        {
            var (limb, command) = (sensed.Limb, commands[sensed.Limb.Index]);
            int hip = 2 * (int)limb.Leg, first = Quadruped.MotorsPerLeg * limb.Index;
            joints[hip] = Joined(joints[hip], command.Hip, limb.Share);
            joints[hip + 1] = Joined(joints[hip + 1], command.Knee, limb.Share);
            (motors[first], motors[first + 1], motors[first + 2]) = command;
        }

        return new(true, joints) { Motors = limbs.Length == Quadruped.Feet ? motors : null };
    }

    /// <summary>Set-points are averaged; gains and torques add.</summary>
    private static JointCommand Joined(in JointCommand sum, in JointCommand part, double share) => new(
        sum.Position + share * part.Position,
        sum.Velocity + share * part.Velocity,
        sum.Kp + part.Kp,
        sum.Kd + part.Kd,
        sum.Torque + part.Torque);
}
