using static Jerboa.Control.MassModel;

namespace Jerboa.Control;

/// <summary>How the torso and one leg move: rates and accelerations. The torso's acceleration includes +g upward.</summary>
internal readonly record struct LegMovement(double PitchRate, Planar Acceleration, HipKnee Rates, HipKnee JointAcceleration);

/// <summary>
/// Dynamics of the torso with its four links in one posture: the plan's rigid body, plus the legs where they are, less the
/// legs where they stand. Points are offsets from the torso's origin along the world's axes.
/// </summary>
internal sealed class RodBody(Robot robot)
{
    private readonly (Vector2d First, double Second) standing = StandingLegs(robot);
    private readonly double thighSpin = ThighShare * robot.ThighLength * robot.ThighLength / 12;
    private readonly double shankSpin = ShankShare * robot.ShankLength * robot.ShankLength / 12;
    private PerLeg<LegPoints> points = new(default, default);
    private Vector2d standingMoment;
    private Vector2d excessMoment;

    public LegPoints this[Leg leg] => points[leg];

    public void Place(double pitch, PerLeg<HipKnee> angles)
    {
        standingMoment = standing.First.Rotated(pitch);
        excessMoment = -standingMoment;
        foreach (var leg in Legs.Both)
        {
            var (hip, knee, foot) = points[leg] = robot.Points(leg, new(0, 0, pitch), angles[leg]);
            excessMoment += ThighShare / 2 * (hip + knee) + ShankShare / 2 * (knee + foot);
        }
    }

    /// <summary>The true centre of mass [m].</summary>
    public Vector2d CentreOfMass(in MassModel model) => model.LegMass / model.Mass * excessMoment;

    /// <summary>
    /// Momentum over mass [m/s], and angular momentum about the centre of mass over the standing inertia [rad/s]: the twist
    /// of the plan's rigid body that has the same momentum. Only the ground and gravity change it.
    /// </summary>
    public Planar Momentum(in MassModel model, Planar twist, PerLeg<HipKnee> rates)
    {
        var linear = -twist.Pitch * LegPoints.Swept(standingMoment);
        double angular = -twist.Pitch * standing.Second;
        foreach (var leg in Legs.Both)
        {
            var (hip, knee, foot) = points[leg];
            double thighRate = twist.Pitch + rates[leg].Hip, shankRate = thighRate + rates[leg].Knee;
            Vector2d half = thighRate / 2 * LegPoints.Swept(knee - hip), thigh = twist.Pitch * LegPoints.Swept(hip) + half;
            var shank = thigh + half + shankRate / 2 * LegPoints.Swept(foot - knee);
            linear += ThighShare * thigh + ShankShare * shank;
            angular += ThighShare / 2 * (hip + knee).Wedge(thigh) + thighSpin * thighRate
                + ShankShare / 2 * (knee + foot).Wedge(shank) + shankSpin * shankRate;
        }

        angular -= CentreOfMass(model).Wedge(linear);
        return twist + new Planar(model.LegMass / model.Mass * linear, model.LegMass / model.PitchInertia * angular);
    }

    /// <summary>The inverse of <see cref="Momentum"/>: the torso's twist.</summary>
    public Planar Twist(in MassModel model, Planar momentum, PerLeg<HipKnee> rates)
    {
        Planar torso = momentum - Momentum(model, default, rates), turning = Momentum(model, new(0, 0, 1), default);
        double pitchRate = torso.Pitch / turning.Pitch;
        return new(torso.Linear - pitchRate * turning.Linear, pitchRate);
    }

    /// <summary>Motor torques [N m] that move a leg with nothing on its foot.</summary>
    public HipKnee Torque(in MassModel model, Leg leg, in LegMovement movement) =>
        Loads(leg, movement).Moments.Times(model.LegMass).Plus(movement.JointAcceleration, model.RotorInertia);

    /// <summary>The outside wrench [N, N m about the torso's origin] that a movement of the whole robot needs.</summary>
    public Planar Wrench(in MassModel model, in LegMovement back, in LegMovement front)
    {
        var body = back.Acceleration;
        Planar legs = new(
            -2 * body.Linear - Turning(standingMoment, back.PitchRate, body.Pitch),
            -standingMoment.Wedge(body.Linear) - standing.Second * body.Pitch);
        foreach (var leg in Legs.Both)
        {
            var (force, moments) = Loads(leg, leg == Leg.Back ? back : front);
            legs += new Planar(force, points[leg].Hip.Wedge(force) + moments.Hip);
        }

        return new Planar(model.Mass * body.Linear, model.PitchInertia * body.Pitch) + model.LegMass * legs;
    }

    /// <summary>The movement of a leg whose foot stays where it is.</summary>
    public LegMovement Planted(Leg leg, Planar twist, Planar acceleration)
    {
        var (hip, knee, foot) = points[leg];
        var rates = points[leg].JointRates(-twist.At(foot));
        double thighRate = twist.Pitch + rates.Hip, shankRate = thighRate + rates.Knee;
        var coasting = (acceleration - Planar.Support).Linear + Turning(hip, twist.Pitch, acceleration.Pitch)
            + Turning(knee - hip, thighRate, acceleration.Pitch) + Turning(foot - knee, shankRate, acceleration.Pitch);
        return new(twist.Pitch, acceleration, rates, points[leg].JointRates(-coasting));
    }

    /// <summary>Acceleration of the far end of an arm that turns at a rate, relative to its near end.</summary>
    private static Vector2d Turning(Vector2d arm, double rate, double acceleration) =>
        acceleration * LegPoints.Swept(arm) - rate * rate * arm;

    /// <summary>Newton-Euler for each kg of the leg: the force through its hip, and the moments about hip and knee.</summary>
    private (Vector2d Force, HipKnee Moments) Loads(Leg leg, in LegMovement movement)
    {
        var (hip, knee, foot) = points[leg];
        var (pitchRate, body, rates, joints) = movement;
        double thighTurn = body.Pitch + joints.Hip, shankTurn = thighTurn + joints.Knee;
        var half = Turning(0.5 * (knee - hip), pitchRate + rates.Hip, thighTurn);
        var thigh = body.Linear + Turning(hip, pitchRate, body.Pitch) + half;
        var shank = thigh + half + Turning(0.5 * (foot - knee), pitchRate + rates.Hip + rates.Knee, shankTurn);
        double atKnee = ShankShare / 2 * (foot - knee).Wedge(shank) + shankSpin * shankTurn;
        double atHip = atKnee + (knee - hip).Wedge(ThighShare / 2 * thigh + ShankShare * shank) + thighSpin * thighTurn;
        return (ThighShare * thigh + ShankShare * shank, new(atHip, atKnee));
    }
}
