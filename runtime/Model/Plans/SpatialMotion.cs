namespace Jerboa;

/// <summary>A <see cref="SpatialPhase"/> on a robot's model, ready to be sampled at s in [0, 1] without allocating.</summary>
internal sealed class SpatialMotion
{
    private readonly Bezier[] rates, accelerations;

    public SpatialMotion(SpatialModel model, SpatialPhase phase)
    {
        (Model, Phase) = (model, phase);
        rates = Array.ConvertAll(phase.Curves, curve => curve.Derivative(phase.Duration));
        accelerations = Array.ConvertAll(rates, curve => curve.Derivative(phase.Duration));
    }

    public SpatialModel Model { get; }

    public SpatialPhase Phase { get; }

    public SpatialMovement At(double s)
    {
        SpatialMovement movement = default;
        for (int i = 0; i < SpatialCoordinates.Count; i++)
        {
            movement.Posture[i] = Phase.Curves[i].At(s);
            movement.Rates[i] = rates[i].At(s);
            movement.Accelerations[i] = accelerations[i].At(s);
        }

        return movement;
    }

    /// <summary>The ground's force on a foot [N, world].</summary>
    public Xyz ForceAt(int foot, double s) => Phase.Feet[foot]?.Force.At(s) ?? default;

    /// <summary>What the feet's forces add up to, about the centre of mass [N, N m].</summary>
    public Vector6 WrenchAt(double s)
    {
        var body = new SpatialBody(Model, At(s).Posture);
        Vector6 wrench = default;
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            wrench += Vector6.Applied(body[foot].Sole(Phase.Feet[foot]?.Normal ?? default), ForceAt(foot, s));
        }

        return wrench.About(body.CentreOfMass);
    }

    /// <summary>The torques are the motors': inverse dynamics less J^T f, plus the joints' losses.</summary>
    public Sample SampleAt(double s, double time)
    {
        var movement = At(s);
        var torso = FreeBody.Of(movement);
        var body = new SpatialBody(Model, torso.Attitude, movement.Posture);
        body.InverseDynamics(torso.Weighed(), movement.Rates, movement.Accelerations, out var needed);
        var limbs = new PerFoot<LimbSample>(Limb(0), Limb(1), Limb(2), Limb(3));
        Xyz position = torso.Position, velocity = torso.Velocity.Linear, spin = torso.Attitude.Local(torso.Velocity.Angular);
        var (heading, roll, pitch) = movement.Posture.Angles;
        var twist = new Twist(velocity.X, velocity.Z, movement.Rates.Angles.Pitch);
        return new(time, new(position.X, position.Z, pitch), twist, Paired(right: 2), Paired(right: 0))
        {
            Spatial = new(position.Y, roll, heading) { Vy = velocity.Y, RollRate = spin.X, YawRate = spin.Z, Limbs = limbs },
        };

        LimbSample Limb(int foot)
        {
            LimbJoints angles = movement.Posture.Joints(foot), turning = movement.Rates.Joints(foot);
            var holding = body[foot].Torques(body[foot].Sole(Phase.Feet[foot]?.Normal ?? default), ForceAt(foot, s));
            var torques = needed.Joints(foot) - holding + Model.Limbs[foot].Loss(turning);
            return new(Phase.Feet[foot] is not null, Motor(0), Motor(1), Motor(2));

            MotorSample Motor(int joint) => new(angles[joint], turning[joint], torques[joint]);
        }

        LegSample Paired(int right)
        {
            LimbSample one = limbs[right], other = limbs[right + 1];
            return new(
                one.Contact,
                new((one.Hip.Angle + other.Hip.Angle) / 2, (one.Knee.Angle + other.Knee.Angle) / 2),
                new((one.Hip.Rate + other.Hip.Rate) / 2, (one.Knee.Rate + other.Knee.Rate) / 2),
                (ForceAt(right, s) + ForceAt(right + 1, s)).Sagittal,
                new(one.Hip.Torque + other.Hip.Torque, one.Knee.Torque + other.Knee.Torque));
        }
    }
}
