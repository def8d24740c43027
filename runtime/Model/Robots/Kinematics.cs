namespace Jerboa;

/// <summary>Leg kinematics. With a = pitch + hip, the thigh points along (-sin a, -cos a) and the shank at a + knee.</summary>
public static class Kinematics
{
    /// <summary>The hip [m]: com -/+ L/2 (cos pitch, -sin pitch).</summary>
    public static Vector2d HipPosition(this Robot robot, Leg leg, Pose pose) =>
        pose.Position + new Vector2d(leg.Sign() * robot.BodyLength / 2, 0).Rotated(pose.Pitch);

    /// <summary>Forward kinematics.</summary>
    public static LegPoints Points(this Robot robot, Leg leg, Pose pose, HipKnee angles)
    {
        var hip = robot.HipPosition(leg, pose);
        var knee = hip + new Vector2d(0, -robot.ThighLength).Rotated(pose.Pitch + angles.Hip);
        return new(hip, knee, knee + new Vector2d(0, -robot.ShankLength).Rotated(pose.Pitch + angles.Hip + angles.Knee));
    }

    /// <summary>
    /// Inverse kinematics, with the knee bent the robot's way. A foot beyond the links' reach gives the leg that
    /// points at it. The hip angle is continuous while the foot does not pass straight over the hip, in the torso's frame.
    /// </summary>
    public static HipKnee Angles(this Robot robot, Leg leg, Pose pose, Vector2d foot)
    {
        var reach = (foot - robot.HipPosition(leg, pose)).Rotated(-pose.Pitch);
        double knee = robot.KneeSign(leg) * robot.KneeBend(reach.Length);
        var (sin, cos) = Math.SinCos(knee);
        double thighToFoot = Math.Atan2(robot.ShankLength * sin, robot.ThighLength + robot.ShankLength * cos);
        return new(Math.Atan2(-reach.X, -reach.Z) - thighToFoot, knee);
    }

    /// <summary>Size of the knee angle [rad] at a hip-to-foot distance [m], by the law of cosines.</summary>
    internal static double KneeBend(this Robot robot, double legLength)
    {
        double thigh = robot.ThighLength, shank = robot.ShankLength;
        return Math.Acos(Math.Clamp((legLength * legLength - thigh * thigh - shank * shank) / (2 * thigh * shank), -1, 1));
    }

    /// <summary>World velocity [m/s] of a point [m] that moves with the torso.</summary>
    internal static Vector2d PointVelocity(Pose pose, Twist twist, Vector2d point) =>
        twist.Velocity + twist.PitchRate * LegPoints.Swept(point - pose.Position);
}
