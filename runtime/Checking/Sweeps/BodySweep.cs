namespace Jerboa.Checking;

/// <summary>
/// The sweep of a robot with a body, on <see cref="Series"/>: the whole body's dynamics, the motors' curves and power, rolling
/// feet, leg length, and every shape's clearance from the terrain and from the others.
/// </summary>
internal sealed class BodySweep(Robot robot, Terrain terrain, double planDuration, Ledger ledger)
    : PlanarSweep(robot, terrain, ledger)
{
    /// <summary>Examining this many pairs of shapes counts as one stretch of work.</summary>
    public const int PairsPerStretch = 32;

    private readonly PlanarModel model = robot.Model;
    private readonly Linkage linkage = new(robot.Model);
    private readonly SweptShapes shapes = new(robot.Model);
    private readonly Series[] posture = new Series[Coordinates.Count];
    private readonly Series[] rates = new Series[Coordinates.Count];
    private readonly Series[] accelerations = new Series[Coordinates.Count];
    private readonly Series[] needed = new Series[Coordinates.Count];
    private PerLeg<RollingFoot?> rolling;

    /// <summary>The time integral of the wrench that nothing supplies [N s, N m s], and how far off it may be.</summary>
    private Planar impulse, impulseError;

    private static ReadOnlySpan<Rule> TorqueRules => [Rule.HipTorque, Rule.KneeTorque];

    private static ReadOnlySpan<Rule> DynamicsRules => [Rule.ForceDynamics, Rule.MomentDynamics, Rule.VelocityDrift];

    private static ReadOnlySpan<Rule> TorsoShapeRules => [Rule.TorsoClearance, Rule.SelfClearance];

    private static ReadOnlySpan<Rule> LegShapeRules => [Rule.ThighClearance, Rule.ShankClearance, Rule.FootClearance];

    public override Twist Check(Phase phase, Interval time, PerLeg<RollingFoot?> feet)
    {
        rolling = feet;
        impulse = impulseError = default;
        Curves.Load(phase, torsoDerivatives: 2, jointDerivatives: 2);
        var whole = new Stretch(Ledger, time);
        whole.Open(null, [.. DynamicsRules, .. TorsoShapeRules]);
        whole.Open(null, Robot.PowerLimit is null ? [] : [Rule.Power]);
        foreach (var leg in Legs.Both)
        {
            whole.Open(leg, [Rule.LegLength, .. TorqueRules, .. LegShapeRules]);
            if (model[leg].Abduction is not null)
            {
                whole.Open(leg, Rule.AbductionTorque);
            }

            if (feet[leg] is not null)
            {
                whole.Open(leg, Rule.Rolling);
            }
        }

        Run(phase, whole);
        var (x, z, moment) = new Planar(Math.Abs(impulse.X), Math.Abs(impulse.Z), Math.Abs(impulse.Pitch)) + impulseError;
        return new(x / model.Mass, z / model.Mass, moment / Robot.PitchInertia);
    }

    protected override void Examine(ref Stretch stretch)
    {
        Curves.Read(stretch.Slot, PhaseCurves.Posture, posture);
        linkage.Place(posture);
        if (IsAnyOpen(stretch, DynamicsRules, [Rule.HipTorque, Rule.KneeTorque, Rule.AbductionTorque])
            || stretch.IsOpen(Rule.Power, null))
        {
            CheckDynamics(ref stretch);
        }

        foreach (var leg in Legs.Both)
        {
            CheckLengthAtKnee(ref stretch, leg);
            CheckRolling(ref stretch, leg);
        }

        if (IsAnyOpen(stretch, TorsoShapeRules, LegShapeRules) || IsAnyOpen(stretch, ExtraClearances, ExtraClearances))
        {
            CheckShapes(ref stretch);
        }
    }

    private static bool IsAnyOpen(in Stretch stretch, ReadOnlySpan<Rule> ofRobot, ReadOnlySpan<Rule> ofLegs) =>
        stretch.IsAnyOpen(null, ofRobot) || stretch.IsAnyOpen(Leg.Back, ofLegs) || stretch.IsAnyOpen(Leg.Front, ofLegs);

    private static Rule ClearanceOf(in Shape shape) => shape switch
    {
        { IsFoot: true } => Rule.FootClearance,
        { IsOnThigh: true } => Rule.ThighClearance,
        { Link: Link.Torso } => Rule.TorsoClearance,
        _ => Rule.ShankClearance,
    };

    private void CheckDynamics(ref Stretch stretch)
    {
        var time = stretch.Time;
        Curves.Read(stretch.Slot, PhaseCurves.Rates, rates);
        Curves.Read(stretch.Slot, PhaseCurves.Accelerations, accelerations);
        PerLeg<SeriesVector> forces = new(Force(stretch.Slot, Leg.Back), Force(stretch.Slot, Leg.Front));
        linkage.Needed(rates, accelerations, Robot.Gravity, forces, rolling, needed);
        double weight = model.Mass * Robot.Gravity;
        Series x = 1 / weight * needed[PhaseCurves.X], z = 1 / weight * needed[PhaseCurves.Z];
        var moment = 1 / (weight * Robot.BodyLength) * needed[PhaseCurves.Pitch];
        stretch.Settle(Rule.ForceDynamics, null, x.RoomFromZero(time).And(z.RoomFromZero(time)));
        stretch.Settle(Rule.MomentDynamics, null, moment.RoomFromZero(time));
        Integrate(ref stretch);
        if (stretch.IsOpen(Rule.Power, null) && Robot.PowerLimit is { } limit)
        {
            stretch.Settle(Rule.Power, null, PowerDraw.Room(model, limit, needed, rates, time));
        }

        foreach (var leg in Legs.Both)
        {
            for (int joint = 0; joint < TorqueRules.Length; joint++)
            {
                if (stretch.IsOpen(TorqueRules[joint], leg))
                {
                    int index = Coordinates.HipOf(leg) + joint;
                    var room = MotorTorque.Room(model[leg][joint], needed[index], rates[index], time);
                    stretch.Settle(TorqueRules[joint], leg, room);
                }
            }

            if (model[leg].Abduction is { } abduction)
            {
                var share = (1 / abduction.Torque * linkage.Abduction(leg)).Band;
                stretch.Settle(Rule.AbductionTorque, leg, 1 - share, 1 + share);
            }
        }
    }

    private SeriesVector Force(int slot, Leg leg) => rolling[leg] is null
        ? default
        : new(Curves.SeriesOf(slot, PhaseCurves.ForceOf(leg)), Curves.SeriesOf(slot, PhaseCurves.ForceOf(leg) + 1));

    /// <summary>Adds a stretch to the phase's unexplained impulse, once its bounds are tight enough for both drifts.</summary>
    private void Integrate(ref Stretch stretch)
    {
        Series x = needed[PhaseCurves.X], z = needed[PhaseCurves.Z], moment = needed[PhaseCurves.Pitch];
        bool loose = x.Error + z.Error > Drift.Looseness(Rule.VelocityDrift, planDuration) * model.Mass
            || moment.Error > Drift.Looseness(Rule.PitchRateDrift, planDuration) * Robot.PitchInertia;
        if (stretch.IsOpen(Rule.VelocityDrift, null) && (!loose || Drift.MustTake(stretch)))
        {
            impulse += stretch.Time.Width * new Planar(x.Mean, z.Mean, moment.Mean);
            impulseError += stretch.Time.Width * new Planar(x.Error, z.Error, moment.Error);
            stretch.Close(Rule.VelocityDrift, null);
        }
    }

    /// <summary>The foot's centre stays one radius over the point that it has rolled to.</summary>
    private void CheckRolling(ref Stretch stretch, Leg leg)
    {
        if (stretch.IsOpen(Rule.Rolling, leg) && rolling[leg] is { } foot)
        {
            var centre = FootCentre(leg) - (foot.TouchDown - Curves.Origin);
            var turned = linkage.Angle(Shape.ShankOf(leg)) - foot.ShankAngle;
            var slip = centre.Along(foot.Tangent) - model.FootRadius * turned;
            var lift = centre.Along(foot.Normal) - model.FootRadius;
            stretch.Settle(Rule.Rolling, leg, slip.RoomFromZero(stretch.Time).And(lift.RoomFromZero(stretch.Time)));
        }
    }

    private SeriesVector FootCentre(Leg leg) => linkage.Point(Shape.ShankOf(leg), model[leg].FootAt);

    private void CheckShapes(ref Stretch stretch)
    {
        shapes.Place(linkage);
        CheckTerrain(ref stretch, Rule.TorsoClearance, null);
        foreach (var leg in Legs.Both)
        {
            foreach (var rule in LegShapeRules)
            {
                CheckTerrain(ref stretch, rule, leg);
            }
        }

        foreach (var part in Parts)
        {
            foreach (var rule in ExtraClearances)
            {
                CheckTerrain(ref stretch, rule, part);
            }
        }

        if (stretch.IsOpen(Rule.SelfClearance, null))
        {
            Ledger.Spend(model.Pairs.Length / PairsPerStretch);
            stretch.Settle(Rule.SelfClearance, null, shapes.Apart(Ledger.Enough(Rule.SelfClearance), stretch.Time.Middle));
        }
    }

    private void CheckTerrain(ref Stretch stretch, Rule rule, Leg? leg)
    {
        if (!stretch.IsOpen(rule, leg))
        {
            return;
        }

        var room = Room.Unlimited;
        for (int i = 0; i < model.Shapes.Length; i++)
        {
            ref readonly var shape = ref model.Shapes[i];
            if (shape.Leg != leg || !Concerns(rule, ClearanceOf(shape)))
            {
                continue;
            }

            if (rule == Rule.FootClearance && rolling[leg!.Value] is { } foot)
            {
                room = room.And(PlantedClearance(stretch, leg.Value, foot));
            }
            else
            {
                room = room.And(Clearance(stretch, rule, shapes[i].From, shapes[i].To, shape.Capsule.Radius));
            }
        }

        stretch.Settle(rule, leg, room);
    }

    /// <summary>
    /// A planted foot touches all the time, so on a slope bounds on its x and z would be too loose. Its centre stays on a
    /// line piece parallel to the foothold, whose height is known closely.
    /// </summary>
    private Room PlantedClearance(in Stretch stretch, Leg leg, RollingFoot foot)
    {
        var centre = FootCentre(leg);
        Band along = centre.Along(foot.Tangent).Band, height = centre.Along(foot.Normal).Band;
        var raised = height * (BandVector)foot.Normal;
        BandVector from = raised + along.Min * foot.Tangent, to = raised + along.Max * foot.Tangent;
        var room = Clearance(stretch, Rule.FootClearance, from, to, model.FootRadius);
        return room with { Upper = room.Upper + 2 * along.Spread };
    }
}
