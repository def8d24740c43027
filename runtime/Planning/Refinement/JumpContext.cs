namespace Jerboa.Planning.Refinement;

/// <summary>The robot, the ground and the reserve, with the robot's own units: no tuning depends on its size.</summary>
internal sealed class JumpContext
{
    public JumpContext(Robot robot, Terrain terrain, Reserve reserve)
    {
        (Robot, Terrain, Reserve) = (robot, terrain, reserve);
        Length = robot.ThighLength + robot.ShankLength;
        Time = Math.Sqrt(Length / Robot.Gravity);
        double folded = Math.Abs(robot.ThighLength - robot.ShankLength);
        SolvableLength = new(folded + 0.01 * Length, 0.997 * Length);
        LegLength = new(Math.Max(robot.LegLength.Min, folded + 0.03 * Length), Math.Min(robot.LegLength.Max, 0.99 * Length));
        LegReserve = Math.Min(reserve.Clearance, 0.1 * LegLength.Width);
    }

    public Robot Robot { get; }

    public Terrain Terrain { get; }

    public Reserve Reserve { get; }

    /// <summary>The unit of length: thigh plus shank [m].</summary>
    public double Length { get; }

    /// <summary>The unit of time: sqrt(length / g) [s].</summary>
    public double Time { get; }

    /// <summary>The unit of speed [m/s].</summary>
    public double Speed => Length / Time;

    /// <summary>The length [m] by which a limit on a distance is divided.</summary>
    public double DistanceScale => 0.4 * Length;

    /// <summary>Hip-to-foot distances [m] at which the inverse kinematics has a derivative.</summary>
    public Interval SolvableLength { get; }

    /// <summary>The robot's leg range [m], less any part where the Jacobian is nearly singular.</summary>
    public Interval LegLength { get; }

    /// <summary>The reserve at each end of the leg range [m].</summary>
    public double LegReserve { get; }

    /// <summary>A comfortable height of the hips [m].</summary>
    public double StandingHeight => Math.Max(LegLength.Middle, Math.Min(Robot.BodyRadius + 0.2 * Length, 0.9 * LegLength.Max));
}
