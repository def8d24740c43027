namespace Jerboa.Control;

/// <summary>The estimate in space, carried forward to when the next command will act.</summary>
internal sealed class SpatialForecast(SpatialModel model, Landscape ground)
{
    private readonly SpatialSurroundings surroundings = new(model, ground);
    private SpatialBody body;
    private SpatialCoordinates posture, rates;

    public SensedLimb[] Limbs { get; private set; } = [];

    public SpatialMasses Masses { get; private set; }

    /// <summary>With no acceleration.</summary>
    public FreeBody Torso { get; private set; }

    public ref readonly SpatialBody Body => ref body;

    /// <summary>The position and the joints' angles.</summary>
    public ref readonly SpatialCoordinates Posture => ref posture;

    /// <summary>The velocities of the <see cref="Body"/>.</summary>
    public ref readonly SpatialCoordinates Rates => ref rates;

    /// <summary>What the robot is near in that posture.</summary>
    public ReadOnlySpan<SpatialProximity> Near => surroundings.Last;

    /// <summary>[kg]</summary>
    public double Mass => Masses.Total(model);

    /// <summary>Where the planned masses have their centre in this posture [m, world].</summary>
    public Xyz Centre { get; private set; }

    /// <summary>From there to the real centre of mass [m, torso frame].</summary>
    public Xyz OffCentre { get; private set; }

    /// <summary>See <see cref="SpatialMasses.Momentum"/>.</summary>
    public Vector6 Momentum { get; private set; }

    /// <summary>
    /// Looks a lead [s] ahead of an estimate, under the push last commanded (with +g upward) and the swinging joints'
    /// accelerations [rad/s^2].
    /// </summary>
    public void Update(SpatialEstimator estimate, double lead, in Vector6 push, in SpatialCoordinates swinging)
    {
        (Limbs, Masses) = (estimate.Legs.Limbs, estimate.Masses);
        var now = estimate.Torso.Velocity;
        foreach (var limb in Limbs)
        {
            posture.SetJoints(limb.Limb.Index, limb.Angles + lead * limb.Rates);
            rates.SetJoints(limb.Limb.Index, limb.Rates);
        }

        var change = lead * (push - new Vector6(new(0, 0, Robot.Gravity), default));
        Momentum = Masses.Momentum(estimate.Body, now, rates) + change;
        posture.Position = estimate.Torso.Position + lead * now.Linear;
        body = new(model, estimate.Body.Attitude.Turned(lead * now.Angular), posture);
        var inertia = body.Inertia();
        var spinning = model.Mass * Xyz.Solve(inertia.X, inertia.Y, inertia.Z, change.Angular);
        Torso = new(posture.Position, body.Attitude, now + new Vector6(change.Linear, spinning));
        Dense.Add(rates, lead, swinging);
        Torso.Velocity.CopyTo(rates);
        Centre = posture.Position + body.CentreOfMass;
        OffCentre = body.Attitude.Local(Masses.CentreOf(body) - body.CentreOfMass);
        surroundings.At(body, posture);
    }

    /// <summary>Where a foot would touch its foothold [m, from the torso's origin].</summary>
    public Xyz Sole(int foot) => body[foot].Sole(Limbs[foot].Normal);
}
