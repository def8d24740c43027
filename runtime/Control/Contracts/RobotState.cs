namespace Jerboa.Control;

/// <summary>A joint's measured angle [rad], rate [rad/s] and motor torque [N m].</summary>
public readonly record struct JointState(double Position, double Velocity, double Torque);

/// <summary>What a robot can sense.</summary>
/// <param name="Time">The robot's clock [s].</param>
/// <param name="Joints">The state of each joint.</param>
/// <param name="BodyValid">Whether <paramref name="Pose"/> and <paramref name="Twist"/> were measured.</param>
/// <param name="Pose">The torso's pose in the world frame.</param>
/// <param name="Twist">Its rate.</param>
/// <param name="Fault">Whether a drive reports a fault.</param>
public readonly record struct RobotState(
    double Time, Joints<JointState> Joints, bool BodyValid, Pose Pose, Twist Twist, bool Fault)
{
    /// <summary>
    /// Each single motor of a twelve-joint robot. <see cref="Joints"/> then holds left and right as one: mean angles and rates,
    /// and summed torques.
    /// </summary>
    public QuadrupedJoints<JointState>? Motors { get; init; }

    /// <summary>The IMU's reading, if the robot has one.</summary>
    public Imu? Imu { get; init; }

    /// <summary>The torso's measured place in space, if a twelve-joint robot has one.</summary>
    public Location? Location { get; init; }
}
