namespace Jerboa.Planning.Program;

/// <summary>The bounds and the boundary sets that the paper leaves to experience, scaled from the robot.</summary>
internal sealed class ModelBounds(Robot robot, Box poses)
{
    /// <summary>The paper's stance time [s], and the length of its robot's thigh and shank together [m].</summary>
    private const double PaperStanceTime = 0.2, PaperLeg = 0.28;

    /// <summary>Holds every pose in stance, in the frame of the foothold.</summary>
    public Box Poses => poses;

    /// <summary>The default stance time [s]. At equal Froude number, time goes with the root of length.</summary>
    public double StanceTime => PaperStanceTime * Math.Sqrt((robot.ThighLength + robot.ShankLength) / PaperLeg);

    /// <summary>The poses that the robot may start in, at rest: about level, between its feet, at any height.</summary>
    public Box Start => new(Ranges.Within(robot.BodyLength / 4), poses.Z, Ranges.Within(0.2));

    /// <summary>
    /// The poses of the last touch-down: about level, within reach of both feet, with most of the legs' travel left.
    /// </summary>
    public Box TouchDown
    {
        get
        {
            double height = robot.LegLength.Min + 0.7 * robot.LegLength.Width;
            double reach = Math.Sqrt(robot.LegLength.Max * robot.LegLength.Max - height * height);
            return new(Ranges.Within(0.85 * reach), Ranges.Point(height), Ranges.Within(0.1));
        }
    }

    /// <summary>The greatest pitch rate at the last touch-down [rad/s].</summary>
    public double LandingSpin => 0.6 / StanceTime;

    /// <summary>
    /// At the last touch-down, the least speed into the ground per speed along it, so that friction can stop the robot.
    /// </summary>
    public double Steepness => Math.Max(1.5, 1 / robot.Friction);

    /// <summary>At the last touch-down, the feet are ahead of the body by its travel in this time [s], to brake it.</summary>
    public double Lead => StanceTime / 4;

    /// <summary>
    /// The most that vx and vz can be at take-off [m/s]: from the work of both legs at full torque through their range,
    /// in which a hip turns half as far as a knee.
    /// </summary>
    public double Speed { get; } = Math.Sqrt(4 * (robot.TorqueLimit.Knee + robot.TorqueLimit.Hip / 2)
        * (robot.KneeBend(robot.LegLength.Min) - robot.KneeBend(robot.LegLength.Max)) / robot.Mass);

    /// <summary>The bounds of a flight that makes a given travel.</summary>
    public FlightBounds Flight(Box travel) => new(travel, Speed, 2 / StanceTime, StanceTime / 2);
}
