using System.Runtime.CompilerServices;

namespace Jerboa.Planning.Refinement;

/// <summary>
/// <see cref="NewtonEuler"/> with derivatives: the outside wrench and the joint torques that an instant's movement needs, before
/// the feet's forces and the joints' losses.
/// </summary>
[SkipLocalsInit]
internal sealed class Loads
{
    private readonly Dual[] torques = new Dual[4];
    private readonly LegTerms[] legs = new LegTerms[2];
    private DualVector originAcceleration;

    /// <summary>[N]</summary>
    public DualVector Force { get; private set; }

    /// <summary>About the torso's origin [N m].</summary>
    public Dual Moment { get; private set; }

    /// <summary>Of the centre of a foot [m/s^2], for legs with mass.</summary>
    public DualVector FootAcceleration(Instant at, Leg leg)
    {
        ref var shank = ref at.Shank(leg);
        var turning = shank.Turn(at.Phase.Model[leg].FootAt).Turning(shank.Acceleration, shank.Rate * shank.Rate);
        return legs[(int)leg].KneeAcceleration + turning + new Vector2d(0, -Robot.Gravity);
    }

    /// <summary>Of a leg's hip (0) or knee (1) [N m].</summary>
    public ref Dual Torque(Leg leg, int joint) => ref torques[2 * (int)leg + joint];

    /// <summary>What a planted foot bears [N].</summary>
    public Vector2d ForceOn(Leg leg) => legs[(int)leg].Borne.Value;

    /// <summary>Of a planted leg's abduction motors [N m], once it bears its force. See <see cref="AbductionModel"/>.</summary>
    public Dual Abduction(Instant at, Leg leg, AbductionModel model)
    {
        ref DualLink torso = ref at.Torso, thigh = ref at.Thigh(leg), shank = ref at.Shank(leg);
        ref var terms = ref legs[(int)leg];
        var limb = at.Phase.Model[leg];
        double legMass = model.Thigh.Mass + model.Shank.Mass;
        var outboard = (model.Mount.Mass + legMass) * originAcceleration - model.FootArm * terms.Borne
            + Turning(torso, model.Mount.FirstMoment + legMass * limb.HipAt)
            + Turning(thigh, model.Thigh.FirstMoment + model.Shank.Mass * limb.KneeAt)
            + Turning(shank, model.Shank.FirstMoment);
        return torso.Turn(new(0, 1)).Dot(outboard);

        static DualVector Turning(in DualLink link, Vector2d moment) =>
            link.Turn(moment).Turning(link.Acceleration, link.Rate * link.Rate);
    }

    /// <summary>Takes a force on a foot, at a point [m], out of that leg's torques: -J^T f.</summary>
    public void Bear(Instant at, Leg leg, in DualVector point, in DualVector force)
    {
        legs[(int)leg].Borne = force;
        Torque(leg, 0) -= (point - at.Thigh(leg).Origin).Wedge(force);
        Torque(leg, 1) -= (point - at.Shank(leg).Origin).Wedge(force);
    }

    public void Find(Instant at) => Find(at, at.Linear(Quantity.Acceleration) + new Vector2d(0, Robot.Gravity));

    /// <param name="at">The links.</param>
    /// <param name="acceleration">Of the torso's origin, or in flight of the centre of mass, with +g upward [m/s^2].</param>
    public void Find(Instant at, in DualVector acceleration)
    {
        var model = at.Phase.Model;
        ref var torso = ref at.Torso;
        if (model.IsMassless)
        {
            Force = model.Mass * acceleration;
            Moment = model.Torso.Inertia * torso.Acceleration;
            Array.Clear(torques);
            return;
        }

        var loaded = model.LoadedTorso;
        var firstMoment = torso.Turn(loaded.FirstMoment);
        var rateSquared = torso.Rate * torso.Rate;
        var turning = firstMoment.Turning(torso.Acceleration, rateSquared) + Turning(at, Leg.Back) + Turning(at, Leg.Front);
        var origin = originAcceleration = at.Phase.IsFlight ? acceleration - 1 / model.Mass * turning : acceleration;
        Force = model.Mass * origin + turning;
        Moment = loaded.Inertia * torso.Acceleration + firstMoment.Wedge(origin)
            + AddLeg(at, Leg.Back, origin, rateSquared) + AddLeg(at, Leg.Front, origin, rateSquared);
    }

    /// <summary>The force that turning a leg's links takes [N].</summary>
    private DualVector Turning(Instant at, Leg leg)
    {
        var model = at.Phase.Model[leg];
        ref DualLink thigh = ref at.Thigh(leg), shank = ref at.Shank(leg);
        ref var terms = ref legs[(int)leg];
        terms.ThighRateSquared = thigh.Rate * thigh.Rate;
        terms.ThighMoment = thigh.Turn(model.LoadedThigh.FirstMoment);
        terms.ShankMoment = shank.Turn(model.Shank.FirstMoment);
        terms.ShankTurning = terms.ShankMoment.Turning(shank.Acceleration, shank.Rate * shank.Rate);
        terms.Turning = terms.ThighMoment.Turning(thigh.Acceleration, terms.ThighRateSquared) + terms.ShankTurning;
        return terms.Turning;
    }

    /// <summary>Sets a leg's torques, and returns its part of the moment about the torso's origin.</summary>
    private Dual AddLeg(Instant at, Leg leg, in DualVector origin, in Dual pitchRateSquared)
    {
        var model = at.Phase.Model[leg];
        ref DualLink torso = ref at.Torso, thigh = ref at.Thigh(leg), shank = ref at.Shank(leg);
        ref var terms = ref legs[(int)leg];
        DualVector toHip = torso.Turn(model.HipAt), toKnee = thigh.Turn(model.KneeAt);
        var hip = origin + toHip.Turning(torso.Acceleration, pitchRateSquared);
        var knee = terms.KneeAcceleration = hip + toKnee.Turning(thigh.Acceleration, terms.ThighRateSquared);
        var atKnee = model.Shank.Inertia * shank.Acceleration + terms.ShankMoment.Wedge(knee);
        var atHip = atKnee + model.LoadedThigh.Inertia * thigh.Acceleration + terms.ThighMoment.Wedge(hip)
            + toKnee.Wedge(terms.ShankTurning);
        Torque(leg, 0) = atHip + model.Hip.RotorInertia * (thigh.Acceleration - torso.Acceleration);
        Torque(leg, 1) = atKnee + model.Knee.RotorInertia * (shank.Acceleration - thigh.Acceleration);
        return atHip + toHip.Wedge(terms.Turning);
    }

    /// <summary>First moments [kg m] along the world's axes, and the forces [N] that turning them takes.</summary>
    private struct LegTerms
    {
        public DualVector ThighMoment;
        public DualVector ShankMoment;
        public DualVector ShankTurning;
        public DualVector Turning;
        public DualVector KneeAcceleration;
        public DualVector Borne;
        public Dual ThighRateSquared;
    }
}
