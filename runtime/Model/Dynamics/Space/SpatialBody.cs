using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>
/// A <see cref="SpatialModel"/> in one posture. Its velocities are the torso's <see cref="Vector6"/> and the twelve joint rates.
/// Points are offsets from the torso's origin along the world's axes [m], and moments are about that origin. It is a value, so
/// nothing that uses it allocates.
/// </summary>
internal readonly struct SpatialBody
{
    public const int Size = SpatialCoordinates.Count;

    public readonly Basis Attitude;
    private readonly Postures limbs;

    /// <summary>The torso's coordinates in the posture are not read.</summary>
    public SpatialBody(SpatialModel model, in Basis attitude, in SpatialCoordinates posture)
    {
        (Model, Attitude) = (model, attitude);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            limbs[foot] = new(model.Limbs[foot], attitude, posture.Joints(foot));
        }
    }

    public SpatialBody(SpatialModel model, in SpatialCoordinates posture)
        : this(model, Basis.Of(posture.Angles), posture)
    {
    }

    public SpatialModel Model { get; }

    /// <summary>Of the whole robot [m].</summary>
    public Xyz CentreOfMass
    {
        get
        {
            var moment = Model.Torso.Moment(default, Attitude);
            foreach (ref readonly var limb in limbs)
            {
                moment += limb.MassMoment;
            }

            return 1 / Model.Mass * moment;
        }
    }

    /// <summary>Of the feet's centres [m].</summary>
    public Xyz MiddleOfFeet => 1.0 / SpatialModel.Feet * (limbs[0].Foot + limbs[1].Foot + limbs[2].Foot + limbs[3].Foot);

    [UnscopedRef]
    public ref readonly LimbPosture this[int foot] => ref limbs[foot];

    /// <summary>A shape where it now is.</summary>
    public Rod Place(in SpatialShape shape) => shape.Foot is { } foot ? limbs[foot].Place(shape) : shape.Rod.In(Attitude);

    /// <summary>
    /// The wrench that a movement takes from outside, and each motor's torque without its losses, as
    /// <see cref="LimbPosture.InverseDynamics"/> has them. Only the joints of the coordinates are read and written.
    /// </summary>
    public Vector6 InverseDynamics(
        in FreeBody torso, in SpatialCoordinates rates, in SpatialCoordinates accelerations, out SpatialCoordinates torques)
    {
        var wrench = Model.Torso.Needed(torso with { Position = default });
        torques = default;
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var load = limbs[foot].InverseDynamics(torso, rates.Joints(foot), accelerations.Joints(foot));
            wrench += load.Wrench;
            torques.SetJoints(foot, load.Torques);
        }

        return wrench;
    }

    /// <summary>[N s, N m s]. Only the joints of the rates are read.</summary>
    public Vector6 Momentum(in Vector6 velocity, in SpatialCoordinates rates) =>
        InverseDynamics(new(default, Attitude, Acceleration: velocity), default, rates, out _);

    /// <summary>The columns of the inertia about the centre of mass, with the joints locked [kg m^2].</summary>
    public Basis Inertia()
    {
        var centre = CentreOfMass;
        return new(Column(this, Basis.World.X), Column(this, Basis.World.Y), Column(this, Basis.World.Z));

        Xyz Column(in SpatialBody body, Xyz axis) => body.Momentum(new(centre.Cross(axis), axis), default).Angular;
    }

    /// <summary>The middle of the feet and the way that the torso faces, in the posture that it was made from.</summary>
    public Placement Placement(in SpatialCoordinates posture)
    {
        var (x, y, _) = posture.Position + MiddleOfFeet;
        return new(x, y, Math.Atan2(Attitude.X.Y, Attitude.X.X));
    }

    /// <summary>Writes the mass matrix by rows. Two limbs share no entry.</summary>
    public void MassMatrix(Span<double> matrix)
    {
        matrix.Clear();
        for (int axis = 0; axis < Vector6.Count; axis++)
        {
            var wrench = InverseDynamics(new(default, Attitude, Acceleration: Vector6.Unit(axis)), default, default, out var row);
            wrench.CopyTo(row);
            for (int other = 0; other < Size; other++)
            {
                matrix[axis * Size + other] = matrix[other * Size + axis] = row[other];
            }
        }

        for (int index = SpatialCoordinates.FirstJoint; index < Size; index++)
        {
            var (foot, joint) = Math.DivRem(index - SpatialCoordinates.FirstJoint, LimbJoints.Count);
            var torques = limbs[foot].InverseDynamics(new(default, Attitude), default, LimbJoints.Unit(joint)).Torques;
            int first = index * Size + index - joint;
            (matrix[first], matrix[first + 1], matrix[first + 2]) = torques;
        }
    }

    /// <summary>
    /// J^T f for a force [N] at a point of a link, which is told as in a <see cref="SpatialShape"/>. The first six entries are
    /// the wrench. For a unit force it is also how fast the point moves that way.
    /// </summary>
    public SpatialCoordinates Load(int? foot, int lastJoint, Xyz point, Xyz force)
    {
        SpatialCoordinates load = default;
        Vector6.Applied(point, force).CopyTo(load);
        for (int joint = 0; foot is { } limb && joint <= lastJoint; joint++)
        {
            load[SpatialCoordinates.JointOf(limb, joint)] = limbs[limb].Column(joint, point).Dot(force);
        }

        return load;
    }

    [InlineArray(SpatialModel.Feet)]
    private struct Postures
    {
        private LimbPosture element;
    }
}
