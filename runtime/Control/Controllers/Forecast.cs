namespace Jerboa.Control;

/// <summary>The estimate carried forward to when the next command will act.</summary>
internal sealed class Forecast(Robot robot)
{
    public RodBody Body { get; } = new(robot);

    public MassModel Model { get; private set; }

    /// <summary>The mass of a leg [kg], scaled to a robot of the planned mass.</summary>
    public double PlannedLegMass => Model.LegMass * robot.Mass / Model.Mass;

    public Planar Pose { get; private set; }

    public Planar Twist { get; private set; }

    /// <summary>See <see cref="RodBody.Momentum"/>.</summary>
    public Planar Momentum { get; private set; }

    public PerLeg<HipKnee> Angles { get; private set; }

    /// <summary>Looks a lead [s] ahead of an estimate, under the acceleration last commanded (with +g upward).</summary>
    public void Update(StateEstimator estimate, double lead, Planar acceleration)
    {
        var change = lead * (acceleration - Planar.Support);
        (Model, Pose) = (estimate.Model, estimate.Pose + lead * estimate.Twist);
        (Twist, Momentum) = (estimate.Twist + change, estimate.Momentum + change);
        Angles =
            new(estimate.Angles.Back.Plus(estimate.Rates.Back, lead), estimate.Angles.Front.Plus(estimate.Rates.Front, lead));
        Body.Place(Pose.Pitch, Angles);
    }
}
