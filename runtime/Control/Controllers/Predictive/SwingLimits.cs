namespace Jerboa.Control;

/// <summary>Keeps a leg in the air off its stops, the terrain and the other links, whatever its corrections ask.</summary>
internal sealed class SwingLimits(Robot robot, Forecast state)
{
    /// <summary>No correction brings a joint nearer to its stop than this [rad].</summary>
    private const double StopRoom = 0.08;

    /// <summary>
    /// A joint that lags its path still brakes this far short of its stop [rad]: three times an error of its zero.
    /// </summary>
    private const double BrakingRoom = 0.05;

    /// <summary>
    /// How fast it may close that distance, in units of one over the time scale: a little under the swing frequency.
    /// </summary>
    private const double Braking = 10;

    /// <summary>The share of its room that a shape keeps.</summary>
    private const double KeptRoom = 0.5;

    /// <summary>Joints that move a shape less than this share of a leg for each radian are not turned far to clear it.</summary>
    private const double ShortLever = 0.1;

    /// <summary>The safe angles [rad] nearest to some, within half a turn of the planned ones.</summary>
    public LimbJoints Angles(Limb limb, LimbJoints wanted, LimbJoints planned)
    {
        var near = planned + new LimbJoints(Turn(LimbJoint.Abduction), Turn(LimbJoint.Hip), Turn(LimbJoint.Knee));
        var clear = new LimbJoints(near.Abduction, Clear(limb.Leg, near.Sagittal));

        // The range of a massless leg bounds its plans, and is no stop.
        double room = robot.Model.IsMassless ? 0 : StopRoom;
        return new(OffStops(LimbJoint.Abduction), OffStops(LimbJoint.Hip), OffStops(LimbJoint.Knee));

        double Turn(int joint) => Math.IEEERemainder(wanted[joint] - planned[joint], Math.Tau);

        double OffStops(int joint)
        {
            var range = limb[joint]?.Range ?? Capsule.Everywhere;
            double least = Math.Min(planned[joint], range.Min + room), most = Math.Max(planned[joint], range.Max - room);
            return Math.Clamp(clear[joint], least, most);
        }
    }

    /// <summary>The nearest rates [rad/s] from which each joint can still brake short of its stops.</summary>
    public LimbJoints Rates(Limb limb, LimbJoints wanted)
    {
        return robot.Model.IsMassless ? wanted : new(wanted.Abduction, Braked(LimbJoint.Hip), Braked(LimbJoint.Knee));

        double Braked(int joint)
        {
            var (least, most) = limb[joint]!.Range.Widened(-BrakingRoom);
            double angle = state.AnglesOf(limb)[joint], frequency = Braking / robot.TimeScale();
            return Math.Min(Math.Max(wanted[joint], frequency * (least - angle)), frequency * (most - angle));
        }
    }

    /// <summary>Steps out of each gap that is too narrow, along its slope.</summary>
    private HipKnee Clear(Leg leg, HipKnee angles)
    {
        foreach (var near in state.Near)
        {
            var slope = near.Slope[leg];
            double lack = KeptRoom * near.Room - near.Gap - slope.Dot(angles.Minus(state.Posture[leg]));
            if (near.Hazard != Hazard.Stop && lack > 0)
            {
                angles = angles.Plus(slope, lack / (slope.Dot(slope) + Math.Pow(ShortLever * robot.LegLength.Max, 2)));
            }
        }

        return angles;
    }
}
