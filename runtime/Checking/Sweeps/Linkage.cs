namespace Jerboa.Checking;

/// <summary>
/// The checker's own kinematics and dynamics of the five links, over a stretch of time. Each link is described by its angle in
/// the world and its x axis e. Any vector fixed in the link is linear in e, so its acceleration is that same function of
/// e'' = angle'' (e.z, -e.x) - angle'^2 e.
/// </summary>
internal sealed class Linkage(PlanarModel model)
{
    public const int Links = (int)Link.FrontShank + 1;

    private readonly Series[] angles = new Series[Links];
    private readonly SeriesVector[] axes = new SeriesVector[Links];
    private readonly SeriesVector[] origins = new SeriesVector[Links];
    private readonly Series[] abductions = new Series[Legs.Both.Length];

    /// <summary>The torque of a leg's abduction motors [N m], as the last call for the needed torques found it.</summary>
    public ref readonly Series Abduction(Leg leg) => ref abductions[(int)leg];

    public ref readonly Series Angle(Link link) => ref angles[(int)link];

    public ref readonly SeriesVector Axis(Link link) => ref axes[(int)link];

    public ref readonly SeriesVector Origin(Link link) => ref origins[(int)link];

    public SeriesVector Point(Link link, Vector2d local) => Origin(link) + Axis(link).Turn(local);

    /// <summary>Takes the seven <see cref="Coordinates"/>.</summary>
    public void Place(ReadOnlySpan<Series> posture)
    {
        Place(Link.Torso, new(posture[PhaseCurves.X], posture[PhaseCurves.Z]), posture[PhaseCurves.Pitch]);
        foreach (var leg in Legs.Both)
        {
            Link thigh = Shape.ThighOf(leg), shank = Shape.ShankOf(leg);
            Place(thigh, Point(Link.Torso, model[leg].HipAt), Angle(Link.Torso) + posture[Coordinates.HipOf(leg)]);
            Place(shank, Point(thigh, model[leg].KneeAt), Angle(thigh) + posture[Coordinates.KneeOf(leg)]);
        }
    }

    /// <summary>Takes the posture of one instant.</summary>
    public void Place(in Coordinates posture) => Place(Constants(posture, stackalloc Series[Coordinates.Count]));

    /// <summary>
    /// Writes M a + bias - sum of J^T f. Its torso part is the wrench that nothing supplies, about the point midway between the
    /// hips. Its joint parts are the motors' torques before losses. A force acts where its foot touches.
    /// </summary>
    public void Needed(
        ReadOnlySpan<Series> rates, ReadOnlySpan<Series> accelerations, double gravity,
        in PerLeg<SeriesVector> forces, PerLeg<RollingFoot?> feet, Span<Series> needed)
    {
        var torso = Move(Link.Torso, rates[PhaseCurves.Pitch], accelerations[PhaseCurves.Pitch]);
        var atTorso = new SeriesVector(accelerations[PhaseCurves.X], accelerations[PhaseCurves.Z] + gravity);
        var onTorso = Inertia(Link.Torso, model.Torso, atTorso, torso);
        foreach (var leg in Legs.Both)
        {
            var limb = model[leg];
            int hip = Coordinates.HipOf(leg), knee = Coordinates.KneeOf(leg);
            Link thighLink = Shape.ThighOf(leg), shankLink = Shape.ShankOf(leg);
            var thigh = Move(thighLink, torso.Rate + rates[hip], torso.Acceleration + accelerations[hip]);
            var shank = Move(shankLink, thigh.Rate + rates[knee], thigh.Acceleration + accelerations[knee]);
            var atHip = atTorso + torso.AxisAcceleration.Turn(limb.HipAt);
            var atKnee = atHip + thigh.AxisAcceleration.Turn(limb.KneeAt);
            var onShank = Inertia(shankLink, limb.Shank, atKnee, shank);
            if (feet[leg] is { } foot)
            {
                var toContact = Axis(shankLink).Turn(limb.FootAt) - model.FootRadius * foot.Normal;
                onShank = new(onShank.Force - forces[leg], onShank.Moment - toContact.Wedge(forces[leg]));
            }

            var onThigh = Inertia(thighLink, limb.Thigh, atHip, thigh).Plus(onShank, Axis(thighLink).Turn(limb.KneeAt));
            onTorso = onTorso.Plus(onThigh, Axis(Link.Torso).Turn(limb.HipAt));
            needed[hip] = onThigh.Moment + limb.Hip.RotorInertia * accelerations[hip];
            needed[knee] = onShank.Moment + limb.Knee.RotorInertia * accelerations[knee];
            if (limb.Abduction is { } sideways)
            {
                var outboard = Force(sideways.Mount, atTorso, torso) + Force(sideways.Thigh, atHip, thigh)
                    + Force(sideways.Shank, atKnee, shank) - sideways.FootArm * forces[leg];
                abductions[(int)leg] = Axis(Link.Torso).Wedge(outboard);
            }
        }

        needed[PhaseCurves.X] = onTorso.Force.X;
        needed[PhaseCurves.Z] = onTorso.Force.Z;
        needed[PhaseCurves.Pitch] = onTorso.Moment;
    }

    /// <summary>The same at one instant, with all rates at zero.</summary>
    public Coordinates Needed(in Coordinates accelerations, double gravity, PerLeg<Vector2d> forces, PerLeg<RollingFoot?> feet)
    {
        Span<Series> still = stackalloc Series[Coordinates.Count], needed = stackalloc Series[Coordinates.Count];
        var constants = Constants(accelerations, stackalloc Series[Coordinates.Count]);
        Needed(still, constants, gravity, new(forces.Back, forces.Front), feet, needed);
        Span<double> values = stackalloc double[Coordinates.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = needed[i].Middle;
        }

        return Coordinates.Of(values);
    }

    private static Span<Series> Constants(in Coordinates values, Span<Series> constants)
    {
        for (int i = 0; i < Coordinates.Count; i++)
        {
            constants[i] = values[i];
        }

        return constants;
    }

    private static SeriesVector Force(in Inertial inertial, in SeriesVector atOrigin, in Turning turning) =>
        inertial.Mass * atOrigin + turning.AxisAcceleration.Turn(inertial.FirstMoment);

    private void Place(Link link, in SeriesVector origin, in Series angle)
    {
        origins[(int)link] = origin;
        angles[(int)link] = angle;
        axes[(int)link] = angle.Direction();
    }

    private Turning Move(Link link, in Series rate, in Series acceleration)
    {
        ref readonly var axis = ref Axis(link);
        var square = rate * rate;
        return new(rate, acceleration, new(acceleration * axis.Z - square * axis.X, -(acceleration * axis.X) - square * axis.Z));
    }

    /// <summary>With first moment h and an origin that accelerates at a: m a + h'', and I angle'' + h ^ a.</summary>
    private Load Inertia(Link link, in Inertial inertial, in SeriesVector atOrigin, in Turning turning) => new(
        Force(inertial, atOrigin, turning),
        inertial.Inertia * turning.Acceleration + Axis(link).Turn(inertial.FirstMoment).Wedge(atOrigin));

    /// <summary>A link's angle', angle'' and e'', in the world.</summary>
    private readonly record struct Turning(Series Rate, Series Acceleration, SeriesVector AxisAcceleration);

    /// <summary>A force [N], and a moment about a link's origin [N m].</summary>
    private readonly record struct Load(SeriesVector Force, Series Moment)
    {
        /// <summary>With that of a link whose origin lies at an offset [m].</summary>
        public Load Plus(in Load other, in SeriesVector offset) =>
            new(Force + other.Force, Moment + other.Moment + offset.Wedge(other.Force));
    }
}
