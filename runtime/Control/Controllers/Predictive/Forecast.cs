namespace Jerboa.Control;

/// <summary>The estimate carried forward to when the next command will act.</summary>
internal sealed class Forecast(Robot robot)
{
    private readonly LimbJoints[] angles = new LimbJoints[Limb.MostLimbs];
    private readonly PlacedLimb[] placed = new PlacedLimb[Limb.MostLimbs];
    private readonly double[] unknowns = new double[MassPrior.Count];
    private double losses;

    public SensedLimb[] Limbs { get; private set; } = [];

    public TorsoState Torso { get; private set; }

    /// <summary>The planar posture about the torso's origin, with the masses as learnt.</summary>
    public Multibody Body { get; private set; }

    public PerLeg<HipKnee> Rates { get; private set; }

    /// <summary>The ground's normal at each planar leg.</summary>
    public PerLeg<Vector2d> Normals { get; private set; }

    /// <summary>[kg]</summary>
    public double Mass => Body.Masses.Total;

    /// <summary>Where the planned masses have their centre in this posture [m, world], and the pitch.</summary>
    public Planar Centre { get; private set; }

    /// <summary>See <see cref="Centroidal.UnitMomentum"/>.</summary>
    public Planar Momentum { get; private set; }

    /// <summary>The amounts of the <see cref="MassPrior"/>'s unknowns, in the robot scaled to the planned mass.</summary>
    public ReadOnlySpan<double> Unknowns => unknowns;

    public PlacedLimb this[Limb limb] => placed[limb.Index];

    public LimbJoints AnglesOf(Limb limb) => angles[limb.Index];

    /// <summary>The torques [N m] that damping and friction take at some rates [rad/s].</summary>
    public LimbJoints Losses(Limb limb, LimbJoints rates) =>
        losses * new LimbJoints(limb[0]?.Loss(rates.Abduction) ?? 0, limb[1]!.Loss(rates.Hip), limb[2]!.Loss(rates.Knee));

    /// <summary>
    /// Looks a lead [s] ahead of an estimate, under the push last commanded (with +g upward) and the swings' swinging.
    /// </summary>
    public void Update(StateEstimator estimate, double lead, Planar push, in Coordinates swinging)
    {
        var (now, legs) = (estimate.Torso, estimate.Legs);
        (Limbs, losses) = (legs.Limbs, estimate.Losses);
        var change = lead * (push - Planar.Support);
        Torso = new(now.Pose + lead * now.Twist, now.Twist + change, now.Offset + lead * now.Drift, now.Drift);
        Rates = new(legs.Rates.Back.Plus(swinging.Back, lead), legs.Rates.Front.Plus(swinging.Front, lead));
        Momentum = estimate.Momentum + change;
        Normals = new(legs.Of(Leg.Back)[0].Normal, legs.Of(Leg.Front)[0].Normal);

        var planned = robot.Posture(
            Torso.Pose.Pitch, new(legs.Angles.Back.Plus(legs.Rates.Back, lead), legs.Angles.Front.Plus(legs.Rates.Front, lead)));
        Centre = Torso.Pose + new Planar(planned.CentreOfMass, 0);
        Body = planned.With(estimate.Body.Masses);

        var attitude = Torso.Attitude;
        foreach (var sensed in Limbs)
        {
            int index = sensed.Limb.Index;
            angles[index] = sensed.Angles + lead * sensed.Rates;
            placed[index] = sensed.Limb.Place(attitude, angles[index]);
        }

        for (int i = 0; i < unknowns.Length; i++)
        {
            unknowns[i] = estimate.Unknowns[i] * robot.Mass / Mass;
        }
    }
}
