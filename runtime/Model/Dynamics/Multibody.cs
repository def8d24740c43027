using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>A link's origin [m, world] and the direction of its x axis.</summary>
internal readonly record struct LinkFrame(Vector2d Origin, Vector2d Forward)
{
    public static LinkFrame At(Vector2d origin, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(origin, new(cos, -sin));
    }

    /// <summary>A vector of the link along the world's axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2d Turn(Vector2d local) =>
        new(local.X * Forward.X - local.Z * Forward.Z, local.X * Forward.Z + local.Z * Forward.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2d ToWorld(Vector2d local) => Origin + Turn(local);
}

/// <summary>
/// A <see cref="PlanarModel"/> in one posture, in the world frame. Its dynamics are
/// M a + bias = motor torques - losses + sum of J^T f. It is a value, so nothing that uses it allocates.
/// </summary>
internal readonly struct Multibody
{
    /// <summary>The model's, unless <see cref="With"/> gave others.</summary>
    public readonly Masses Masses;

    private readonly Frames frames;
    private readonly PlanarModel model;

    /// <summary>Forward kinematics.</summary>
    public Multibody(PlanarModel model, in Coordinates posture)
    {
        this.model = model;
        Masses = model.Masses;
        double pitch = posture.Torso.Pitch;
        var torso = frames[(int)Link.Torso] = LinkFrame.At(posture.Torso.Linear, pitch);
        foreach (var leg in Legs.Both)
        {
            var (hip, knee) = posture[leg];
            var thigh = frames[(int)Shape.ThighOf(leg)] = LinkFrame.At(torso.ToWorld(model[leg].HipAt), pitch + hip);
            frames[(int)Shape.ShankOf(leg)] = LinkFrame.At(thigh.ToWorld(model[leg].KneeAt), pitch + hip + knee);
        }
    }

    private Multibody(in Multibody posture, in Masses masses)
    {
        this = posture;
        Masses = masses;
    }

    public PlanarModel Model => model;

    /// <summary>Of the whole robot [m].</summary>
    public Vector2d CentreOfMass
    {
        get
        {
            var torso = this[Link.Torso];
            var moment = torso.Turn(Masses.Torso.FirstMoment);
            foreach (var leg in Legs.Both)
            {
                moment += About(torso.Origin, Shape.ThighOf(leg), Masses[leg].Thigh);
                moment += About(torso.Origin, Shape.ShankOf(leg), Masses[leg].Shank);
            }

            return torso.Origin + moment / Masses.Total;
        }
    }

    public LinkFrame this[Link link] => frames[(int)link];

    /// <summary>The hip, the knee and the foot's centre [m].</summary>
    public LegPoints this[Leg leg]
    {
        get
        {
            var shank = this[Shape.ShankOf(leg)];
            return new(this[Shape.ThighOf(leg)].Origin, shank.Origin, shank.ToWorld(model[leg].FootAt));
        }
    }

    /// <summary>The same posture of a robot whose masses differ from the model's.</summary>
    public Multibody With(in Masses masses) => new(this, masses);

    /// <summary>A shape where it now is [m].</summary>
    public Capsule InWorld(in Shape shape)
    {
        var frame = this[shape.Link];
        var capsule = shape.Capsule;
        return capsule with { From = frame.ToWorld(capsule.From), To = frame.ToWorld(capsule.To) };
    }

    /// <summary>The leg with its foot taken at the point that touches ground of this unit normal.</summary>
    public LegPoints Touching(Leg leg, Vector2d normal)
    {
        var points = this[leg];
        return points with { Foot = points.Foot - model.FootRadius * normal };
    }

    /// <summary>J^T f: the generalised force of a force [N] at a point [m] of a leg's shank.</summary>
    public Coordinates Load(Leg leg, Vector2d point, Vector2d force)
    {
        var (hip, knee, _) = this[leg];
        var torso = new Planar(force, (point - this[Link.Torso].Origin).Wedge(force));
        return new Coordinates(torso, default, default).With(leg, new((point - hip).Wedge(force), (point - knee).Wedge(force)));
    }

    /// <summary>The same for a force on any link. For a unit force it is also how fast the point moves that way.</summary>
    public Coordinates Load(Link link, Vector2d point, Vector2d force)
    {
        if (Shape.LegOf(link) is not { } leg)
        {
            return new(Load(default(Leg), point, force).Torso, default, default);
        }

        var load = Load(leg, point, force);
        return link == Shape.ShankOf(leg) ? load : load.With(leg, load[leg] with { Knee = 0 });
    }

    /// <summary>J v: the velocity [m/s] of a point [m] of a leg's shank.</summary>
    public Vector2d Velocity(Leg leg, Vector2d point, in Coordinates rates) =>
        rates.Torso.At(point - this[Link.Torso].Origin) + (this[leg] with { Foot = point }).FootVelocity(rates[leg]);

    private Vector2d About(Vector2d origin, Link link, in Inertial inertial) =>
        inertial.Mass * (this[link].Origin - origin) + this[link].Turn(inertial.FirstMoment);

    [InlineArray((int)Link.FrontShank + 1)]
    private struct Frames
    {
        private LinkFrame element;
    }
}
