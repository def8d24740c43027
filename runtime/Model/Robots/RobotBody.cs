namespace Jerboa;

public sealed partial record Robot
{
    /// <summary>The share of thigh plus shank at which a robot with a body stands.</summary>
    private const double StandingShare = 0.7;

    /// <summary>
    /// The links, joints and shapes; null for massless legs. With a body, the mass, inertia, radius, torque and speed
    /// properties only sum it up.
    /// </summary>
    internal Body? Body { get; init; }

    /// <summary>The rigid-body model in the plane.</summary>
    internal PlanarModel Model => PlanarModel.Of(this);

    /// <summary>From a hip down to the centre of its foot, when the robot stands [m].</summary>
    internal double StandingLength
    {
        get
        {
            double margin = 0.1 * LegLength.Width, wished = StandingShare * (ThighLength + ShankLength);
            return Body is null ? LegLength.Middle : Math.Clamp(wished, LegLength.Min + margin, LegLength.Max - margin);
        }
    }

    /// <summary>The foot's centre in the shank's frame [m].</summary>
    internal Vector2d FootAt(Leg leg) => new(Body?.Legs[leg].FootOffset ?? 0, -ShankLength);

    /// <summary>The knee angles [rad] that keep a leg's length in its range.</summary>
    internal Interval KneeRange(Leg leg)
    {
        double longest = this.KneeAngle(leg, LegLength.Max), shortest = this.KneeAngle(leg, LegLength.Min);
        return new(Math.Min(longest, shortest), Math.Max(longest, shortest));
    }

    /// <summary>This robot with another body, and the properties that sum that body up.</summary>
    internal Robot With(Body body)
    {
        var robot = this with { Body = body };
        var model = robot.Model;
        var standing = new Multibody(model, new(default, model[Leg.Back].Standing, model[Leg.Front].Standing));
        MotorCurve[] hips = [model[Leg.Back].Hip.Motor, model[Leg.Front].Hip.Motor];
        MotorCurve[] knees = [model[Leg.Back].Knee.Motor, model[Leg.Front].Knee.Motor];
        return robot with
        {
            Mass = model.Mass,
            PitchInertia = standing.CentroidalMomentum(new(new(0, 0, 1), default, default)).Pitch,
            BodyRadius = model.Shapes.Where(shape => shape.Link == Link.Torso).Select(Depth).Append(0).Max(),
            TorqueLimit = new(hips.Min(motor => motor.Torque), knees.Min(motor => motor.Torque)),
            SpeedLimit = new(hips.Min(motor => motor.Speed), knees.Min(motor => motor.Speed)),
        };

        static double Depth(Shape shape) => shape.Capsule.Radius - Math.Min(shape.Capsule.From.Z, shape.Capsule.To.Z);
    }
}
