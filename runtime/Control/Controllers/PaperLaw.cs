namespace Jerboa.Control;

/// <summary>
/// The paper's sagittal-plane control. Stance: torque = Pi (F_ff + Kp (q_d - q) + Kd (q_d' - q')), where Pi is the pseudoinverse
/// of -J_B^T J_l^-T, the map from joint torques to the wrench. Swing: a PD on the foot, in the torso's frame.
/// </summary>
internal sealed class PaperLaw(Robot robot, Gains gains) : IControlLaw
{
    public Route Prepare(Plan plan) => new(plan);

    public Joints<JointCommand> Command(double step, StateEstimator estimate, Gait gait, in Target target)
    {
        double frequency = gains.StanceFrequency;
        var wanted = target.Acceleration + frequency * frequency * (target.Pose - estimate.Pose)
            + 2 * frequency * (target.Sample.Twist - estimate.Twist);
        Span<double> torques = stackalloc double[4];
        Distribute(new(robot.Mass * wanted.Linear, robot.PitchInertia * wanted.Pitch), estimate.Body, gait.Contact, torques);

        var joints = default(Joints<JointCommand>);
        foreach (var leg in Legs.Both)
        {
            int hip = 2 * (int)leg;
            var torque = gait.Contact[leg] ? new(torques[hip], torques[hip + 1]) : Swing(leg, estimate, gait, target.Sample[leg]);
            var (angles, limit) = (estimate.Angles[leg], robot.TorqueLimit);
            joints[hip] = new(angles.Hip, 0, 0, 0, Math.Clamp(torque.Hip, -limit.Hip, limit.Hip));
            joints[hip + 1] = new(angles.Knee, 0, 0, 0, Math.Clamp(torque.Knee, -limit.Knee, limit.Knee));
        }

        return joints;
    }

    /// <summary>The pseudoinverse as the limit of damped least squares, which serves one planted leg as well as two.</summary>
    internal static void Distribute(Planar wrench, Multibody body, PerLeg<bool> contact, Span<double> torques)
    {
        Span<Planar> columns = stackalloc Planar[4];
        for (int joint = 0; joint < 4; joint++)
        {
            var leg = (Leg)(joint / 2);
            var force = contact[leg] ? body[leg].Force(joint % 2 == 0 ? new(1, 0) : new(0, 1)) : default;
            columns[joint] = new(force, body[leg].Foot.Wedge(force));
        }

        Span<double> normal = stackalloc double[16];
        for (int i = 0; i < 4; i++)
        {
            torques[i] = columns[i].Dot(wrench);
            for (int j = 0; j < 4; j++)
            {
                normal[4 * i + j] = columns[i].Dot(columns[j]) + (i == j ? 1e-7 : 0);
            }
        }

        Dense.Solve(normal, torques);
    }

    private HipKnee Swing(Leg leg, StateEstimator estimate, Gait gait, in LegSample planned)
    {
        LegPoints now = estimate.Body[leg], wanted = robot.Points(leg, new(0, 0, estimate.Pose.Pitch), planned.Angles);
        var error = wanted.Foot - now.Foot;
        var rate = (gait.Overdue ? default : wanted.FootVelocity(planned.Rates)) - now.FootVelocity(estimate.Rates[leg]);
        if (!gait.Airborne)
        {
            error -= new Vector2d(0, Math.Min(gait.Reach[leg], robot.LegLength.Max - wanted.Length()));
        }

        // The mass that the foot seems to have: the rotors' and a part of the leg's.
        double mass = 2 * gains.RotorInertia / (robot.ThighLength * robot.ShankLength) + gains.LegMass / 8;
        return now.Torque(-mass * gains.SwingFrequency * (gains.SwingFrequency * error + 1.4 * rate));
    }
}
