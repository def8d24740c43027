namespace Jerboa;

/// <summary>One of four legs at an instant, with its foot's centre [m, world] and the ground's force on it [N].</summary>
internal readonly record struct LimbState(LimbSample Motors, Xyz Foot, Xyz Force);

/// <summary>
/// Any plan at an instant, as four legs in the world. A planar plan lies along its scenario's start, if that is in space. Left
/// and right share each of its forces equally, even where the robot has one leg at each end; a torque is that of one motor.
/// </summary>
/// <param name="Movement">The eighteen coordinates.</param>
/// <param name="Limbs">The legs.</param>
internal readonly record struct WorldState(SpatialMovement Movement, PerFoot<LimbState> Limbs)
{
    /// <summary>At a time [s], which is clamped to the plan.</summary>
    public static WorldState Of(Plan plan, double time) =>
        plan.Trajectory.IsInSpace ? InSpace(plan.Trajectory, time) : FromPlane(plan, time);

    private static WorldState InSpace(Trajectory trajectory, double time)
    {
        int phase = trajectory.PhaseAt(time);
        double s = trajectory.Progress(phase, time);
        var motion = trajectory.InSpace(phase);
        var movement = motion.At(s);
        var body = new SpatialBody(motion.Model, movement.Posture);
        var motors = motion.SampleAt(s, time).Spatial!.Value.Limbs;
        return new(movement, new(Limb(0), Limb(1), Limb(2), Limb(3)));

        LimbState Limb(int foot) => new(motors[foot], movement.Posture.Position + body[foot].Foot, motion.ForceAt(foot, s));
    }

    private static WorldState FromPlane(Plan plan, double time)
    {
        var (robot, trajectory) = (plan.Robot, plan.Trajectory);
        var frame = plan.Scenario.Space?.Start ?? default;
        int phase = trajectory.PhaseAt(time), sides = robot.Body?.Sides ?? 1;
        var sample = trajectory.At(phase, time);
        var movement = Turned(trajectory.MovementAt(phase, time), frame);
        return new(movement, new(Limb(0), Limb(1), Limb(2), Limb(3)));

        LimbState Limb(int foot)
        {
            var leg = LegOf(foot);
            var (contact, angles, rates, planarForce, torque) = sample[leg];
            double y = (foot % 2 == 0 ? -1 : 1) * (robot.Body?.Legs[leg].FootY ?? 0);
            Xyz force = frame.Turn(At(planarForce)), normal = frame.Turn(At(trajectory.RollingOf(phase, leg).Normal));
            var motors = new LimbSample(
                contact,
                new(0, 0, AbductionTorque(robot, foot, movement, normal, 1.0 / sides * force)),
                new(angles.Hip, rates.Hip, torque.Hip / sides),
                new(angles.Knee, rates.Knee, torque.Knee / sides));
            return new(motors, frame.ToWorld(At(robot.Points(leg, sample.Pose, angles).Foot, y)), 0.5 * force);
        }
    }

    private static Leg LegOf(int foot) => foot < 2 ? Leg.Front : Leg.Back;

    private static Xyz At(Vector2d planar, double y = 0) => new(planar.X, y, planar.Z);

    private static SpatialMovement Turned(in Movement planar, Placement frame)
    {
        var posture = Turned(planar.Posture, frame);
        posture.Position += new Xyz(frame.X, frame.Y, 0);
        posture[SpatialCoordinates.Heading] = frame.Yaw;
        SpatialCoordinates rates = Turned(planar.Rates, frame), accelerations = Turned(planar.Accelerations, frame);
        return new() { Posture = posture, Rates = rates, Accelerations = accelerations };
    }

    private static SpatialCoordinates Turned(in Coordinates planar, Placement frame)
    {
        var turned = new SpatialCoordinates { Position = frame.Turn(At(planar.Torso.Linear)) };
        turned[SpatialCoordinates.Pitch] = planar.Torso.Pitch;
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            turned.SetJoints(foot, new(0, planar[LegOf(foot)]));
        }

        return turned;
    }

    /// <summary>What holds a leg in its plane [N m], against its own inertia and a force [N] on its sole.</summary>
    private static double AbductionTorque(Robot robot, int foot, in SpatialMovement movement, Xyz normal, Xyz force)
    {
        if (robot.Body is not { HasAbduction: true })
        {
            return 0;
        }

        var torso = FreeBody.Of(movement);
        var limb = new LimbPosture(SpatialModel.Of(robot).Limbs[foot], torso.Attitude, movement.Posture.Joints(foot));
        var needed = limb.InverseDynamics(torso.Weighed(), movement.Rates.Joints(foot), movement.Accelerations.Joints(foot));
        return (needed.Torques - limb.Torques(limb.Sole(normal), force)).Abduction;
    }
}
