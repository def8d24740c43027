namespace Jerboa;

/// <summary>One leg at an instant.</summary>
/// <param name="Contact">Whether the foot is on the ground.</param>
/// <param name="Angles">Joint angles [rad].</param>
/// <param name="Rates">Joint rates [rad/s].</param>
/// <param name="Force">The ground's force on the foot [N, world].</param>
/// <param name="Torque">Motor torques [N m].</param>
public readonly record struct LegSample(bool Contact, HipKnee Angles, HipKnee Rates, Vector2d Force, HipKnee Torque);

/// <summary>The robot at an instant [s], in the world frame: a row of a trajectory or a log.</summary>
public readonly record struct Sample(double Time, Pose Pose, Twist Twist, LegSample Back, LegSample Front)
{
    /// <summary>Given in a run of a twelve-joint robot. Each leg then holds left and right as one.</summary>
    internal SpatialSample? Spatial { get; init; }

    /// <summary>The state of one leg.</summary>
    public LegSample this[Leg leg] => leg == Leg.Back ? Back : Front;
}
