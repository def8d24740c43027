namespace Jerboa.Control;

/// <summary>
/// Where the robot is in its route, and which feet are down. Feet lift on the plan's time, but land when they are sensed to:
/// an early touch-down skips the rest of the flight, a late one stops the plan's clock, and each foot lands by itself.
/// </summary>
internal sealed class Gait(Route route, Gains gains)
{
    private readonly Robot robot = route.Plan.Robot;
    private readonly bool[] down = [true, true, true, true];
    private readonly double[] reach = new double[Limb.MostLimbs];
    private SensedLimb[] limbs = [];

    public Route Route { get; private set; } = route;

    public int Phase { get; private set; }

    /// <summary>The plan's time [s].</summary>
    public double Time { get; private set; }

    /// <summary>Seconds of the plan for each real second. A law may change it in flight, to meet the ground on time.</summary>
    public double Pace { get; set; } = 1;

    /// <summary>Whether the plan's clock has stopped at a rest.</summary>
    public bool Resting { get; private set; } = true;

    /// <summary>For each limb, whether its foot is on the ground.</summary>
    public ReadOnlySpan<bool> Down => down.AsSpan(0, limbs.Length);

    /// <summary>For each planar leg, whether any of its feet is.</summary>
    public PerLeg<bool> Contact => new(Down[(limbs.Length / 2)..].Contains(true), Down[..(limbs.Length / 2)].Contains(true));

    public bool Airborne => !Down.Contains(true);

    public bool AllDown => !Down.Contains(false);

    /// <summary>The pace; or zero while the plan's clock stands still.</summary>
    public double ClockRate => Overdue || Resting ? 0 : Pace;

    /// <summary>Whether the flight should be over, and is not.</summary>
    public bool Overdue => Route[Phase].IsFlight && Time >= Route.EndOf(Phase);

    /// <summary>Whether the robot has left a rest, and has not yet flown.</summary>
    public bool Pushing { get; private set; }

    /// <summary>1 as a foot lands, fading to 0 over the time in which it may bounce.</summary>
    public double Fresh(Limb limb) => Math.Max(0, 1 - limbs[limb.Index].GroundTime / (0.15 * robot.TimeScale()));

    /// <summary>How far below its planned place a late foot should feel for the ground [m].</summary>
    public double Reach(Limb limb) => reach[limb.Index];

    /// <summary>Begins with the robot standing on these limbs.</summary>
    public void Start(SensedLimb[] standing) => limbs = standing;

    /// <summary>Takes up another route, resting at its start.</summary>
    public void Switch(Route next) => (Route, Phase, Time) = (next, 0, 0);

    /// <summary>Leaves a rest up to a tick [s] into the plan, so that the push, made of whole ticks, ends on time.</summary>
    public void Resume(double tick)
    {
        (Resting, Pushing) = (false, true);
        Enter(Time > 0 ? Phase + 1 : Phase);
        int flight = Phase;
        while (flight < Route.Count && !Route[flight].IsFlight)
        {
            flight++;
        }

        Time += (Route.Trajectory.StartOf(flight) - Time + tick / 2) % tick;
    }

    public void Advance(double step, StateEstimator estimate)
    {
        foreach (var limb in limbs)
        {
            Sense(limb, step, estimate);
        }

        if (Route[Phase].IsFlight && !Airborne)
        {
            Time = Route.EndOf(Phase);
        }
        else if (!Resting)
        {
            Time += Pace * step;
        }

        while (!Resting && Time >= Route.EndOf(Phase))
        {
            Resting = Route.RestsAfter(Phase);
            if (Resting || (Route[Phase].IsFlight && Airborne))
            {
                Time = Route.EndOf(Phase);
                return;
            }

            Enter(Phase + 1);
        }
    }

    /// <summary>The plan's time [s] until a foot should be down; not positive if it should be already.</summary>
    public double UntilTouchDown(Leg leg) => Route.Trajectory.StartOf(Route.NextStance(leg, Phase)) - Time;

    private void Enter(int phase)
    {
        foreach (var limb in limbs)
        {
            var leg = limb.Limb.Leg;
            if (Route[phase][leg] is Swinging && (phase == 0 || Route[phase].IsFlight || Route[phase - 1][leg] is Planted))
            {
                (down[limb.Limb.Index], reach[limb.Limb.Index]) = (false, 0);
            }
        }

        (Phase, Pace) = (phase, 1);
        Pushing &= !Route[phase].IsFlight;
    }

    private void Sense(SensedLimb limb, double step, StateEstimator estimate)
    {
        // A leg that is nearly straight has lost the ground, or is about to: it must stop pushing.
        double spare = robot.ThighLength + robot.ShankLength - robot.LegLength.Max;
        double beyond = limb.Placed.Length - robot.LegLength.Max;
        int index = limb.Limb.Index;
        if (down[index])
        {
            down[index] = beyond < 0.3 * spare;
        }
        else if (beyond < 0.15 * spare && Touches(limb, estimate))
        {
            (down[index], reach[index]) = (true, 0);
            estimate.Impact(limb);
        }
        else if (UntilTouchDown(limb.Limb.Leg) <= 0)
        {
            double speed = 0.4 * robot.LegLength.Max / robot.TimeScale() + Math.Max(0, -estimate.Twist.Z);
            reach[index] = Math.Min(reach[index] + speed * step, robot.LegLength.Max);
        }
    }

    /// <summary>
    /// Late in a swing and near the ground, a force on the foot is a touch-down. When one is due, so is a pose that puts the
    /// foot on the ground, if it comes from a measurement or an IMU.
    /// </summary>
    private bool Touches(SensedLimb limb, StateEstimator estimate)
    {
        var leg = limb.Limb.Leg;
        double until = UntilTouchDown(leg), scale = robot.TimeScale();
        if (until > 0 && until > Math.Min(0.5 * scale, Time - Route.LiftOff(leg, Phase)))
        {
            return false;
        }

        var ground = estimate.SurfaceUnder(limb);
        bool near = ground.Distance < (estimate.HasImu ? 0.06 : 0.3) * robot.LegLength.Max;
        return (near && limb.Force.Z > limb.Limb.Share * gains.ContactForce)
            || ((estimate.Measured || estimate.HasImu) && until < 0.1 * scale && ground.Distance < 0 && ground.Normal.Z > 0.5);
    }
}
