namespace Jerboa.Planning.Refinement;

/// <summary>The robot, the ground and the reserve, with the robot's own units: no tuning depends on its size.</summary>
internal sealed class JumpContext
{
    public JumpContext(Robot robot, Terrain terrain, Reserve reserve)
    {
        (Robot, Model, Terrain, Reserve) = (robot, robot.Model, terrain, reserve);
        Length = robot.ThighLength + robot.ShankLength;
        Time = Math.Sqrt(Length / Robot.Gravity);

        // A round foot's Jacobian is singular a little before the leg is straight.
        double folded = Math.Abs(robot.ThighLength - robot.ShankLength), rolling = 2 * Math.Pow(Model.FootRadius / Length, 2);
        SolvableLength = new(folded + 0.01 * Length + 2 * Model.FootRadius, (0.997 - rolling) * Length);
        LegLength = new(
            Math.Max(robot.LegLength.Min, SolvableLength.Min + 0.02 * Length),
            Math.Min(robot.LegLength.Max, SolvableLength.Max - 0.007 * Length));
        LegReserve = Math.Min(reserve.Clearance, 0.1 * LegLength.Width);
        Ranges = new(new(this, Leg.Back), new(this, Leg.Front));
        Outline = new(this);
    }

    public Robot Robot { get; }

    public PlanarModel Model { get; }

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

    public PerLeg<LegRange> Ranges { get; }

    public Outline Outline { get; }

    /// <summary>A comfortable height of the hips over the ground [m].</summary>
    public double StandingHeight => Model.FootRadius
        + Math.Max(Robot.StandingLength, Math.Min(Robot.BodyRadius + 0.2 * Length, 0.9 * LegLength.Max));

    /// <summary>How a foot rolls from a footing. It touches at the footing's point when its shank leans as in standing.</summary>
    public Rolling RollingOn(Leg leg, in Footing footing) =>
        new(footing.Point, footing.Ground.Normal, footing.Ground.Pitch + Model[leg].Standing.Hip + Model[leg].Standing.Knee);

    /// <summary>The x midway between the feet's centres [m], with the torso in a pose over a site.</summary>
    public double MiddleOfFeet(Site site, Pose pose)
    {
        var body = new Multibody(Model, Posture(site, pose));
        return (body[Leg.Back].Foot.X + body[Leg.Front].Foot.X) / 2;
    }

    /// <summary>The posture with the torso in a pose, and both feet on a site.</summary>
    public Coordinates Posture(Site site, Pose pose) => new(
        pose, RollingOn(Leg.Back, site.Back).Angles(Model, Leg.Back, pose),
            RollingOn(Leg.Front, site.Front).Angles(Model, Leg.Front, pose));
}
