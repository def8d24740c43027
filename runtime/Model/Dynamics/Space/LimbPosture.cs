using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>What a limb's movement takes.</summary>
/// <param name="Wrench">From outside the robot, about the torso's origin [N, N m].</param>
/// <param name="Torques">From its motors [N m], with their rotors and without their losses.</param>
internal readonly record struct LimbLoad(Vector6 Wrench, LimbJoints Torques);

/// <summary>
/// A limb in one posture: its kinematics, and the recursive Newton-Euler algorithm. Points are offsets from the torso's origin,
/// along the world's axes [m].
/// </summary>
internal readonly struct LimbPosture
{
    public readonly LimbModel Model;
    public readonly Basis Mount, Thigh, Shank;

    /// <summary>The origins of mount, thigh and shank, and the foot's centre.</summary>
    public readonly Xyz Pivot, Hip, Knee, Foot;

    public LimbPosture(LimbModel model, in Basis torso, LimbJoints angles)
    {
        Model = model;
        Mount = torso.AboutX(angles.Abduction);
        Thigh = Mount.AboutY(angles.Hip);
        Shank = Thigh.AboutY(angles.Knee);
        Pivot = torso.Apply(model.Pivot);
        Hip = Pivot + Mount.Apply(model.HipAt);
        Knee = Hip + Thigh.Apply(model.KneeAt);
        Foot = Knee + Shank.Apply(model.FootAt);
    }

    /// <summary>From the hip to the foot's centre [m].</summary>
    public double Length => (Foot - Hip).Length;

    /// <summary>Mass times centre [kg m].</summary>
    public Xyz MassMoment => Model.Mount.Moment(Pivot, Mount) + Model.Thigh.Moment(Hip, Thigh) + Model.Shank.Moment(Knee, Shank);

    /// <summary>Where the foot touches ground of a unit normal.</summary>
    public Xyz Sole(Xyz normal) => Foot - Model.FootRadius * normal;

    /// <summary>A column of J: the velocity [m/s] of a point beyond a joint that turns at 1 rad/s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xyz Column(int joint, Xyz point) => joint switch
    {
        LimbJoint.Abduction => Mount.X.Cross(point - Pivot),
        LimbJoint.Hip => Mount.Y.Cross(point - Hip),
        _ => Mount.Y.Cross(point - Knee),
    };

    /// <summary>J dq: the velocity [m/s] that the joints give a point of the shank.</summary>
    public Xyz Velocity(Xyz point, LimbJoints rates) =>
        rates.Abduction * Column(0, point) + rates.Hip * Column(1, point) + rates.Knee * Column(2, point);

    /// <summary>The inverse of <see cref="Velocity"/>; not finite for a straight leg.</summary>
    public LimbJoints Rates(Xyz point, Xyz velocity)
    {
        var (abduction, hip, knee) = Xyz.Solve(Column(0, point), Column(1, point), Column(2, point), velocity);
        return new(abduction, hip, knee);
    }

    /// <summary>J^T f: what a force [N] at a point of the shank does to the joints [N m].</summary>
    public LimbJoints Torques(Xyz point, Xyz force) =>
        new(Column(0, point).Dot(force), Column(1, point).Dot(force), Column(2, point).Dot(force));

    /// <summary>The inverse of <see cref="Torques"/>.</summary>
    public Xyz Force(Xyz point, LimbJoints torques)
    {
        Xyz a = Column(0, point), b = Column(1, point), c = Column(2, point);
        return 1 / a.Dot(b.Cross(c)) * (torques.Abduction * b.Cross(c) + torques.Hip * c.Cross(a) + torques.Knee * a.Cross(b));
    }

    /// <summary>How the shank turns relative to the torso [rad/s].</summary>
    public Xyz ShankSpin(LimbJoints rates) => rates.Abduction * Mount.X + (rates.Hip + rates.Knee) * Mount.Y;

    /// <summary>The rates [rad/s] at which the foot rolls without slipping, on ground of a unit normal.</summary>
    public LimbJoints RollingRates(in Vector6 torsoVelocity, Xyz normal) => Rates(Sole(normal), -torsoVelocity.At(Sole(normal)));

    /// <summary>
    /// The accelerations [rad/s^2] that keep it so: the centre's is radius x (the shank's angular one x normal).
    /// </summary>
    public LimbJoints RollingAccelerations(in FreeBody torso, LimbJoints rates, Xyz normal)
    {
        var shank = ShankOf(torso, rates, default);
        var slipping = shank.AccelerationAt(Foot - Knee) - Model.FootRadius * shank.Acceleration.Angular.Cross(normal);
        return Rates(Sole(normal), -slipping);
    }

    /// <summary>The spin and the acceleration of the shank's frame.</summary>
    public FreeBody ShankOf(in FreeBody torso, LimbJoints rates, LimbJoints accelerations)
    {
        Move(torso, rates, accelerations, out _, out _, out var shank);
        return shank;
    }

    /// <summary>
    /// With no force on the foot. Its weight counts if the torso is <see cref="FreeBody.Weighed"/>. With no rates and no spin,
    /// it is the mass matrix times the accelerations.
    /// </summary>
    public LimbLoad InverseDynamics(in FreeBody torso, LimbJoints rates, LimbJoints accelerations)
    {
        Move(torso, rates, accelerations, out var mount, out var thigh, out var shank);
        var belowKnee = Model.Shank.Needed(shank);
        var belowHip = belowKnee + Model.Thigh.Needed(thigh);
        var whole = belowHip + Model.Mount.Needed(mount);
        return new(whole, new(
            whole.About(Pivot).Angular.Dot(Mount.X) + Model[0].RotorInertia * accelerations.Abduction,
            belowHip.About(Hip).Angular.Dot(Mount.Y) + Model[1].RotorInertia * accelerations.Hip,
            belowKnee.About(Knee).Angular.Dot(Mount.Y) + Model[2].RotorInertia * accelerations.Knee));
    }

    /// <summary>One of its shapes where it now is.</summary>
    public Rod Place(in SpatialShape shape) => shape.Joint switch
    {
        LimbJoint.Abduction => shape.Rod.In(Mount, Pivot),
        LimbJoint.Hip => shape.Rod.In(Thigh, Hip),
        _ => shape.Rod.In(Shank, Knee),
    };

    /// <summary>The next link's frame, from its joint's axis, rate and acceleration. Its linear velocity is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FreeBody Next(
        in FreeBody parent, Xyz arm, Xyz origin, in Basis axes, Xyz axis, double rate, double acceleration)
    {
        Xyz spin = parent.Velocity.Angular, turning = rate * axis;
        var angular = parent.Acceleration.Angular + acceleration * axis + spin.Cross(turning);
        return new(origin, axes, new(default, spin + turning), new(parent.AccelerationAt(arm), angular));
    }

    private void Move(
        in FreeBody torso, LimbJoints rates, LimbJoints accelerations, out FreeBody mount, out FreeBody thigh, out FreeBody shank)
    {
        mount = Next(torso, Pivot, Pivot, Mount, Mount.X, rates.Abduction, accelerations.Abduction);
        thigh = Next(mount, Hip - Pivot, Hip, Thigh, Mount.Y, rates.Hip, accelerations.Hip);
        shank = Next(thigh, Knee - Hip, Knee, Shank, Mount.Y, rates.Knee, accelerations.Knee);
    }
}
