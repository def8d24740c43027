namespace Jerboa.Checking;

/// <summary>
/// The sum over the motors of max(0, torque x rate) stays under the power limit. A planar joint's torque is that of left and
/// right together, and the abduction motors stand still, so the four planar joints give the whole sum. The room is a share of
/// the limit.
/// </summary>
internal static class PowerDraw
{
    /// <param name="model">The joints.</param>
    /// <param name="limit">[W]</param>
    /// <param name="needed">What the links need, for each of the seven coordinates [N, N m].</param>
    /// <param name="rates">Of those coordinates [m/s, rad/s].</param>
    /// <param name="time">The stretch [s].</param>
    public static Room Room(
        PlanarModel model, double limit, ReadOnlySpan<Series> needed, ReadOnlySpan<Series> rates, Interval time)
    {
        Band draw = 0;
        foreach (var leg in Legs.Both)
        {
            for (int joint = 0; joint < 2; joint++)
            {
                int index = Coordinates.HipOf(leg) + joint;
                draw += Drawn(model[leg][joint], needed[index], rates[index]);
            }
        }

        return (1 - 1 / limit * draw).Room(time);
    }

    /// <summary>The same in space, over the twelve motors.</summary>
    public static Room Room(
        SpatialModel model, double limit, ReadOnlySpan<Series> needed, ReadOnlySpan<Series> rates, Interval time)
    {
        Band draw = 0;
        for (int index = SpatialCoordinates.FirstJoint; index < SpatialCoordinates.Count; index++)
        {
            var (foot, joint) = Math.DivRem(index - SpatialCoordinates.FirstJoint, LimbJoints.Count);
            draw += Drawn(model.Limbs[foot][joint], needed[index], rates[index]);
        }

        return (1 - 1 / limit * draw).Room(time);
    }

    private static Band Drawn(JointModel joint, in Series needed, in Series rate) =>
        (MotorTorque.Of(joint, needed, rate) * rate.Band).PositivePart();
}
