using Jerboa.Planning.Refinement;
using static Jerboa.Planning.Space.SpatialQuantity;

namespace Jerboa.Planning.Space;

/// <summary>
/// One limb at a node, with derivatives by its slots. They are differences of the one model in <see cref="LimbPosture"/>, which
/// cost about what carrying 24 derivatives through a second one would.
/// </summary>
internal sealed class LimbInstant(LimbModel model, int foot, SpatialFooting? footing, Interval lengths)
{
    /// <summary>The outputs: the wrench, the motors' torques and rates, and the foot's upward acceleration.</summary>
    private const int Torques = Vector6.Count, Rates = Torques + LimbJoints.Count, Rising = Rates + LimbJoints.Count;
    private const int Outputs = Rising + 1;

    private readonly double[] values = new double[Outputs], nudged = new double[Outputs];
    private readonly float[] slopes = new float[Outputs * Dual.Slots];

    /// <summary>For a planted limb, how its joints turn with each of the torso's coordinates.</summary>
    private readonly LimbJoints[] following = new LimbJoints[SpatialCoordinates.FirstJoint];
    private LimbPosture posture;
    private LimbJoints angles;
    private double length;

    public LimbModel Model => model;

    public int Foot => foot;

    /// <summary>Null in the air.</summary>
    public SpatialFooting? Footing => footing;

    /// <summary>The quantity in each slot.</summary>
    public int[] Quantities { get; } = OfLimb(foot, footing is not null);

    public ref readonly LimbPosture Posture => ref posture;

    /// <summary>The ground's force on the foot [N, world].</summary>
    public Xyz Force { get; private set; }

    /// <summary>Whether the foot has just left the ground.</summary>
    public bool IsLifting { get; private set; }

    /// <summary>The upward acceleration of a lifting foot's centre [m/s^2].</summary>
    public Dual Lift => Output(Rising);

    private Xyz Normal => footing?.Ground.Normal ?? default;

    /// <summary>The wrench that it needs besides the force on its foot [N, N m], about the torso's origin.</summary>
    public Dual Wrench(int axis) => Output(axis);

    /// <summary>[N m], without dry friction.</summary>
    public Dual Torque(int joint) => Output(Torques + joint);

    /// <summary>[rad/s]</summary>
    public Dual JointRate(int joint) => Output(Rates + joint);

    /// <summary>[rad]</summary>
    public Dual Angle(int joint) => OfJoints(angles[joint], LimbJoints.Unit(joint));

    /// <summary>From hip to foot [m]. It goes on growing when the foothold is out of reach.</summary>
    public Dual Length()
    {
        var along = (posture.Foot - posture.Hip).Unit();
        return OfJoints(length, new(0, 0, posture.Column(LimbJoint.Knee, posture.Foot).Dot(along)));
    }

    /// <summary>The force along a direction [N].</summary>
    public Dual Push(Xyz direction)
    {
        Span<float> by = stackalloc float[Dual.Slots];
        for (int axis = 0; axis < 3; axis++)
        {
            by[ForceSlots + axis] = (float)direction[axis];
        }

        return Dual.Of(Force.Dot(direction), by);
    }

    /// <summary>A value that changes at some rate with each joint's angle.</summary>
    public Dual OfJoints(double value, LimbJoints rates)
    {
        Span<float> by = stackalloc float[Dual.Slots];
        for (int joint = 0; joint < LimbJoints.Count && footing is null; joint++)
        {
            by[AngleSlots + joint] = (float)rates[joint];
        }

        for (int axis = 0; axis < following.Length && footing is not null; axis++)
        {
            by[axis] = (float)following[axis].Dot(rates);
        }

        return Dual.Of(value, by);
    }

    /// <summary>Finds the posture. A planted limb's follows from the torso's pose.</summary>
    public void Place(SpatialInstant at)
    {
        ref readonly var torso = ref at.Torso;
        if (footing is not { } ground)
        {
            angles = at.Movement.Posture.Joints(foot);
            posture = new(model, torso.Attitude, angles);
            length = posture.Length;
            return;
        }

        (angles, var centre) = ground.Under(model, torso, lengths);
        posture = new(model, torso.Attitude, angles);
        length = (centre - torso.Position - posture.Hip).Length;
        for (int axis = 0; axis < following.Length && at.Evaluation.Recording; axis++)
        {
            following[axis] = posture.RollingRates(at.UnitMotion(axis), Normal);
        }
    }

    /// <summary>Finds what the movement needs, given the force on the foot [N].</summary>
    public void Move(SpatialInstant at, Xyz force)
    {
        Force = force;
        IsLifting = footing is null && at.Phase.SinceLift(foot, at.Node) <= FootGap.FirstInstant;
        LimbJoints rates = at.Movement.Rates.Joints(foot), accelerations = at.Movement.Accelerations.Joints(foot);
        Find(posture, at.Torso, rates, accelerations, values);

        // A limb in the air does not feel where the torso is.
        int first = footing is null ? SpatialCoordinates.Roll : 0;
        for (int slot = first; slot < Quantities.Length && at.Evaluation.Recording; slot++)
        {
            Nudge(at, slot, rates, accelerations);
            for (int output = 0; output < Outputs; output++)
            {
                slopes[output * Dual.Slots + slot] = (float)((nudged[output] - values[output]) * (1 / Differences.Step));
            }
        }
    }

    private Dual Output(int index) => Dual.Of(values[index], slopes.AsSpan(index * Dual.Slots, Dual.Slots));

    /// <summary>The outputs with the quantity in one slot a step greater.</summary>
    private void Nudge(SpatialInstant at, int slot, LimbJoints rates, LimbJoints accelerations)
    {
        var own = Differences.Step * LimbJoints.Unit(slot % LimbJoints.Count);
        switch (slot, IsPlanted: footing is not null)
        {
            case ( < VelocitySlots, _):
                ref readonly var moved = ref at.Nudged(slot);
                var followed = new LimbPosture(model, moved.Attitude, angles + Differences.Step * following[slot]);
                Find(followed, moved, rates, accelerations, nudged);
                break;
            case ( < TurningSlots, IsPlanted: false):
                Find(new(model, at.Torso.Attitude, angles + own), at.Torso, rates, accelerations, nudged);
                break;
            case ( < TorsoSlots, _):
                Find(posture, at.Nudged(slot), rates, accelerations, nudged);
                break;
            case (_, IsPlanted: true):
                values.CopyTo(nudged, 0);
                Apply(posture, Differences.Step * Xyz.Axis(slot - ForceSlots), nudged);
                break;
            case ( < AccelerationSlots, _):
                Find(posture, at.Torso, rates + own, accelerations, nudged);
                break;
            default:
                Find(posture, at.Torso, rates, accelerations + own, nudged);
                break;
        }
    }

    private void Find(in LimbPosture limb, in FreeBody torso, LimbJoints rates, LimbJoints accelerations, double[] outputs)
    {
        var normal = Normal;
        if (IsLifting)
        {
            outputs[Rising] = limb.ShankOf(torso, rates, accelerations).AccelerationAt(limb.Foot - limb.Knee).Z;
        }
        else if (footing is not null)
        {
            rates = limb.RollingRates(torso.Velocity, normal);
            accelerations = limb.RollingAccelerations(torso, rates, normal);
        }

        var (wrench, torques) = limb.InverseDynamics(torso.Weighed(), rates, accelerations);
        wrench.CopyTo(outputs);
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            outputs[Torques + joint] = torques[joint] + model[joint].Damping * rates[joint];
            outputs[Rates + joint] = rates[joint];
        }

        if (footing is not null)
        {
            Apply(limb, Force, outputs);
        }
    }

    /// <summary>Takes what a force on the foot [N] gives off the wrench and the torques.</summary>
    private void Apply(in LimbPosture limb, Xyz force, double[] outputs)
    {
        var sole = limb.Sole(Normal);
        (Vector6.Of(outputs) - Vector6.Applied(sole, force)).CopyTo(outputs);
        var torques = limb.Torques(sole, force);
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            outputs[Torques + joint] -= torques[joint];
        }
    }
}
