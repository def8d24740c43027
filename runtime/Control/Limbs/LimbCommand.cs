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
            var limb = sensed.Limb;
            var command = commands[sensed.Limb.Index];
            int hip = Joint.HipOf(limb.Leg), knee = Joint.KneeOf(limb.Leg);
            joints[hip] = Joined(joints[hip], command.Hip, limb.Share);
            joints[knee] = Joined(joints[knee], command.Knee, limb.Share);
            motors[Quadruped.MotorOf(limb.Index, LimbJoint.Abduction)] = command.Abduction;
            motors[Quadruped.MotorOf(limb.Index, LimbJoint.Hip)] = command.Hip;
            motors[Quadruped.MotorOf(limb.Index, LimbJoint.Knee)] = command.Knee;
        }

        return new(Run: true, joints) { Motors = limbs.Length == Quadruped.Feet ? motors : null };
    }

    /// <summary>What it asks of each motor in a state [N m].</summary>
    public LimbJoints TorquesAt(LimbJoints angles, LimbJoints rates) => new(
        Abduction.TorqueAt(angles.Abduction, rates.Abduction),
        Hip.TorqueAt(angles.Hip, rates.Hip),
        Knee.TorqueAt(angles.Knee, rates.Knee));

    /// <summary>With more torques [N m].</summary>
    public LimbCommand Plus(LimbJoints torques) => new(
        Abduction with { Torque = Abduction.Torque + torques.Abduction },
        Hip with { Torque = Hip.Torque + torques.Hip },
        Knee with { Torque = Knee.Torque + torques.Knee });

    /// <summary>Set-points are averaged; gains and torques add.</summary>
    private static JointCommand Joined(in JointCommand sum, in JointCommand part, double share) => new(
        sum.Position + share * part.Position,
        sum.Velocity + share * part.Velocity,
        sum.Kp + part.Kp,
        sum.Kd + part.Kd,
        sum.Torque + part.Torque);
}
