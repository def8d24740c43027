namespace Jerboa.Control;

/// <summary>
/// The default law: <see cref="StanceControl"/> for the feet that are down, <see cref="SwingControl"/> for the others.
/// </summary>
internal sealed class PredictiveLaw : IControlLaw
{
    private readonly Gains gains;
    private readonly Forecast forecast;
    private readonly StanceControl stance;
    private readonly SwingControl swing;
    private readonly double halfTick;

    public PredictiveLaw(Plan plan, Gains gains, double rate)
    {
        (this.gains, halfTick) = (gains, 0.5 / rate);
        forecast = new(plan.Robot);
        stance = new(plan.Robot, plan.Scenario.Terrain, gains, forecast);
        swing = new(plan.Robot, plan.Scenario, gains, forecast);
    }

    public Route Prepare(Plan plan)
    {
        var route = new Route(plan);
        route.CostToGo = new(route, gains, Math.Min(gains.AimFrequency, 0.2 / halfTick));
        return route;
    }

    public Joints<JointCommand> Command(double step, double latency, StateEstimator estimate, Gait gait, in Target target)
    {
        forecast.Update(estimate, latency + halfTick, stance.Acceleration);
        stance.ChooseForces(gait, target);
        swing.PlaceFeet(gait, target);
        var joints = default(Joints<JointCommand>);
        foreach (var leg in Legs.Both)
        {
            (joints[2 * (int)leg], joints[2 * (int)leg + 1]) = gait.Contact[leg]
                ? stance.Command(leg, gait, target)
                : swing.Command(leg, step, gait, target, stance.Acceleration);
            if (gait.Contact[leg])
            {
                swing.Follow(leg, target);
            }
        }

        return joints;
    }
}
