namespace Jerboa.Control;

/// <summary>
/// Where the robot is in its route, and which feet are down. Feet lift on the plan's time, but land when they are sensed to:
/// an early touch-down skips the rest of the flight, a late one stops the plan's clock, and each foot lands by itself.
/// </summary>
internal sealed class Gait(Route route, Gains gains)
{
    private readonly Robot robot = route.Plan.Robot;
    private PerLeg<bool> contact = new(true, true);
    private PerLeg<double> reach = new(default, default);
    private PerLeg<double> landed = new(1, 1);

    public Route Route { get; private set; } = route;

    public int Phase { get; private set; }

    /// <summary>The plan's time [s].</summary>
    public double Time { get; private set; }

    /// <summary>Seconds of the plan for each real second. A law may change it in flight, to meet the ground on time.</summary>
    public double Pace { get; set; } = 1;

    /// <summary>Whether the plan's clock has stopped at a rest.</summary>
    public bool Resting { get; private set; } = true;

    public PerLeg<bool> Contact => contact;

    /// <summary>How far below its planned place a late foot should feel for the ground [m].</summary>
    public PerLeg<double> Reach => reach;

    public bool Airborne => !contact.Back && !contact.Front;

    /// <summary>Whether the flight should be over, and is not.</summary>
    public bool Overdue => Route[Phase].IsFlight && Time >= Route.EndOf(Phase);

    /// <summary>Whether the robot has left a rest, and has not yet flown.</summary>
    public bool Pushing { get; private set; }

    /// <summary>1 as a foot lands, fading to 0 over the time in which it may bounce.</summary>
    public double Fresh(Leg leg) => Math.Max(0, 1 - landed[leg] / (0.15 * robot.TimeScale()));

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
        foreach (var leg in Legs.Both)
        {
            Sense(leg, step, estimate);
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
        foreach (var leg in Legs.Both)
        {
            if (Route[phase][leg] is Swinging && (phase == 0 || Route[phase].IsFlight || Route[phase - 1][leg] is Planted))
            {
                (contact[leg], reach[leg]) = (false, 0);
            }
        }

        (Phase, Pace) = (phase, 1);
        Pushing &= !Route[phase].IsFlight;
    }

    private void Sense(Leg leg, double step, StateEstimator estimate)
    {
        // A leg that is nearly straight has lost the ground, or is about to: it must stop pushing.
        double spare = robot.ThighLength + robot.ShankLength - robot.LegLength.Max;
        double beyond = estimate.Body[leg].Length() - robot.LegLength.Max;
        landed[leg] = contact[leg] ? landed[leg] + step : 0;
        if (contact[leg])
        {
            contact[leg] = beyond < 0.3 * spare;
        }
        else if (beyond < 0.15 * spare && Touches(leg, estimate))
        {
            (contact[leg], reach[leg]) = (true, 0);
            estimate.Impact(leg);
        }
        else if (UntilTouchDown(leg) <= 0)
        {
            double speed = 0.4 * robot.LegLength.Max / robot.TimeScale() + Math.Max(0, -estimate.Twist.Z);
            reach[leg] = Math.Min(reach[leg] + speed * step, robot.LegLength.Max);
        }
    }

    /// <summary>
    /// Late in a swing and near the ground, a force on the foot is a touch-down. When one is due, so is a measured pose that
    /// puts the foot on the ground.
    /// </summary>
    private bool Touches(Leg leg, StateEstimator estimate)
    {
        double until = UntilTouchDown(leg), scale = robot.TimeScale();
        if (until > 0 && until > Math.Min(0.5 * scale, Time - Route.LiftOff(leg, Phase)))
        {
            return false;
        }

        var ground = estimate.SurfaceUnder(leg);
        bool near = ground.Distance < 0.3 * robot.LegLength.Max;
        return (near && estimate.Forces[leg].Z > gains.ContactForce)
            || (estimate.Measured && until < 0.1 * scale && ground.Distance < 0 && ground.Normal.Z > 0.5);
    }
}
