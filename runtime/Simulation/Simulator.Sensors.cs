using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>What a simulated robot senses, and its true state.</summary>
public abstract partial class Simulator
{
    private readonly ImuFilter imu = new();

    /// <summary>The torso's, with their whole turns.</summary>
    private TorsoAngles angles;

    /// <inheritdoc/>
    public Sample Truth
    {
        get
        {
            QuadrupedJoints<JointState> motors = default;
            for (int drive = 0; drive < drives.Length; drive++)
            {
                motors[drive] = StateOf(drive) with { Torque = World.StrengthOf(drive) * believed[drive] };
            }

            var joints = PlanarJoints(motors);
            var (position, _, velocity, spin) = Torso;
            var (heading, roll, pitch) = angles;
            var sample = new Sample(
                exchanges / Rate, new(position.X, position.Z, pitch), new(velocity.X, velocity.Z, spin.Y),
                LegTruth(Leg.Back, joints), LegTruth(Leg.Front, joints));
            if (!IsQuadruped)
            {
                return sample;
            }

            var limbs = Quadruped.Limbs(motors, new(Touches(0), Touches(1), Touches(2), Touches(3)));
            return sample with
            {
                Spatial = new(position.Y, roll, heading) { Vy = velocity.Y, RollRate = spin.X, YawRate = spin.Z, Limbs = limbs },
            };
        }
    }

    private TorsoMotion Torso => isFree ? TorsoMotion.Free(Position, Velocity) : TorsoMotion.InPlane(Position, Velocity);

    private bool HasImu => IsQuadruped || options.HasImu;

    private RobotState Sense()
    {
        QuadrupedJoints<JointState> motors = default;
        for (int drive = 0; drive < drives.Length; drive++)
        {
            motors[drive] = StateOf(drive);
        }

        var (position, attitude, velocity, spin) = Torso;
        double time = exchanges / Rate, pitch = angles.Pitch;
        if (!IsQuadruped)
        {
            var state = RobotState.OfJoints(time, PlanarJoints(motors)) with { Imu = HasImu ? imu.Read(attitude) : null };
            var pose = new Pose(position.X, position.Z, pitch);
            var twist = new Twist(velocity.X, velocity.Z, spin.Y);
            return options.BodyValid ? state with { BodyValid = true, Pose = pose, Twist = twist } : state;
        }

        var reading = imu.Read(attitude);
        if (options is { BodyValid: true, MeasuresLocation: true })
        {
            // What measures from outside knows the world, and nothing of a section through it.
            var section = World.Section ?? default;
            var inWorld = reading with { Attitude = Rotation.About(new(0, 0, section.Yaw)).Times(attitude) };
            return RobotState.OfQuadruped(time, motors, inWorld, new(section.ToWorld(position), section.Turn(velocity)), pitch);
        }

        // With nothing outside to go by, the IMU's heading is zero where the robot starts.
        var fromStart = Rotation.About(new(0, 0, isFree ? -World.Heading : 0)).Times(attitude);
        return RobotState.OfQuadruped(time, motors, reading with { Attitude = fromStart }, null, pitch);
    }

    /// <summary>With the torque that the drive believes it gives.</summary>
    private JointState StateOf(int drive)
    {
        if (jointOf[drive] is not { } joint)
        {
            return new(0, 0, believed[drive]);
        }

        // The joints come last in both arrays, after torso coordinates that differ in number.
        var index = ^(applied.Length - joint);
        return new(Position[index], Velocity[index], believed[drive]);
    }

    /// <summary>The four planar joints, from the state of each drive.</summary>
    private Joints<JointState> PlanarJoints(ReadOnlySpan<JointState> each)
    {
        if (IsQuadruped)
        {
            return Quadruped.Paired(each);
        }

        Joints<JointState> joints = default;
        each[..Joint.Count].CopyTo(joints);
        return joints;
    }

    private bool Touches(int foot) => !released || FootForces[isFree ? foot : (int)Quadruped.LegOf(foot)] != default;

    private LegSample LegTruth(Leg leg, in Joints<JointState> joints)
    {
        JointState hip = joints[Joint.HipOf(leg)], knee = joints[Joint.KneeOf(leg)];
        Xyz force = default;
        for (int foot = 0; foot < FootForces.Length; foot++)
        {
            var footLeg = isFree ? Quadruped.LegOf(foot) : (Leg)foot;
            if (footLeg == leg)
            {
                force += FootForces[foot];
            }
        }

        bool contact = !released || force != default;
        HipKnee positions = new(hip.Position, knee.Position), rates = new(hip.Velocity, knee.Velocity);
        return new(contact, positions, rates, force.Sagittal, new(hip.Torque, knee.Torque));
    }
}
