namespace Jerboa.Control;

/// <summary>
/// Decides that a swinging foot has landed. Late in a swing and near the ground, a force on it is a touch-down. When one is due,
/// so is a pose that puts the foot on the ground, if that pose comes from a measurement or an IMU.
/// </summary>
internal sealed class TouchDownDetector(Robot robot, Gains gains)
{
    /// <summary>How long before the planned time a force may count, and a pose; in units of the time scale.</summary>
    private const double EarliestByForce = 0.5, EarliestByPose = 0.1;

    /// <summary>No force counts on a foot that seems this many leg lengths from the terrain.</summary>
    private const double Farthest = 0.3;

    /// <summary>
    /// An IMU and a map know a foot's height to about this many leg lengths. Higher up it takes ever more force, since a fast
    /// swing and a slightly wrong leg mass look like some.
    /// </summary>
    private const double HeightSigma = 0.04;

    /// <summary>A surface whose normal points up less than this is a wall.</summary>
    private const double Steepest = 0.5;

    /// <summary>Whether a foot bears the force of a touch-down, or a multiple of it.</summary>
    public bool IsLoaded(SensedLimb limb, double multiple = 1) => limb.Force.Z > multiple * limb.Limb.Share * gains.ContactForce;

    /// <param name="limb">The limb in the air.</param>
    /// <param name="estimate">The robot's state.</param>
    /// <param name="until">The plan's time to its touch-down [s].</param>
    /// <param name="since">The plan's time from its lift-off [s].</param>
    /// <param name="lead">How long after the estimate the next command acts [s].</param>
    public bool Happens(SensedLimb limb, Estimator estimate, double until, double since, double lead)
    {
        if (until > 0 && until > Math.Min(EarliestByForce * robot.TimeScale(), since))
        {
            return false;
        }

        var ground = estimate.SurfaceUnder(limb);
        double height = Math.Max(0, ground.Distance) / robot.LegLength.Max;
        double disbelief = estimate.HasImu ? 1 + Math.Pow(height / HeightSigma, 2) : 1;
        if (height < Farthest && IsLoaded(limb, disbelief))
        {
            return true;
        }

        bool due = until < EarliestByPose * robot.TimeScale() && ground.Normal.Z > Steepest;
        double coming = ground.Distance + lead * estimate.FootVelocity(limb).Dot(ground.Normal);
        return (estimate.Measured || estimate.HasImu) && due && coming < 0;
    }
}
