using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>What a simulated robot senses, and its true state.</summary>
public abstract partial class Simulator
{
    private readonly ImuFilter imu = new();

    /// <summary>With its whole turns [rad].</summary>
    private double pitch;

    /// <inheritdoc/>
    public Sample Truth
    {
        get
        {
            QuadrupedJoints<JointState> motors = default;
            var joints = ReadDrives(motors, real: true);
            var (position, attitude, velocity, spin) = Torso;
            var sample = new Sample(
                exchanges / Rate, new(position.X, position.Z, pitch), new(velocity.X, velocity.Z, spin.Y),
                LegTruth(Leg.Back, joints[0], joints[1]), LegTruth(Leg.Front, joints[2], joints[3]));
            if (!IsQuadruped)
            {
                return sample;
            }

            var (heading, roll, _) = TorsoAngles.Of(attitude);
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
        var joints = ReadDrives(motors, real: false);
        var (position, attitude, velocity, spin) = Torso;
        double time = exchanges / Rate;
        if (!IsQuadruped)
        {
            var state = new RobotState(time, joints, false, default, default, false) { Imu = HasImu ? imu.Read(attitude) : null };
            var pose = new Pose(position.X, position.Z, pitch);
            var twist = new Twist(velocity.X, velocity.Z, spin.Y);
            return options.BodyValid ? state with { BodyValid = true, Pose = pose, Twist = twist } : state;
        }

        var reading = imu.Read(attitude);
        if (options is { BodyValid: true, MeasuresLocation: true })
        {
            return RobotState.OfQuadruped(time, motors, reading, new(position, velocity), pitch);
        }

        // With nothing outside to go by, the IMU's heading is zero where the robot starts.
        var fromStart = Rotation.About(new(0, 0, isFree ? -World.Heading : 0)).Times(attitude);
        return RobotState.OfQuadruped(time, motors, reading with { Attitude = fromStart }, null, pitch);
    }

    /// <summary>With the torque that the drive believes it gives.</summary>
    private JointState StateOf(int drive) => jointOf[drive] is { } joint
        ? new(Position[^(applied.Length - joint)], Velocity[^(applied.Length - joint)], believed[drive])
        : new(0, 0, believed[drive]);

    /// <summary>Fills in each drive, with its real or its believed torque, and returns the four planar joints.</summary>
    private Joints<JointState> ReadDrives(Span<JointState> each, bool real)
    {
        for (int drive = 0; drive < drives.Length; drive++)
        {
            each[drive] = StateOf(drive) with { Torque = (real ? World.StrengthOf(drive) : 1) * believed[drive] };
        }

        if (IsQuadruped)
        {
            return Quadruped.Paired(each);
        }

        Joints<JointState> joints = default;
        each[..Joint.Count].CopyTo(joints);
        return joints;
    }

    private bool Touches(int foot) => !released || FootForces[isFree ? foot : (int)Quadruped.LegOf(foot)] != default;

    private LegSample LegTruth(Leg leg, JointState hip, JointState knee)
    {
        Xyz force = default;
        for (int foot = 0; foot < FootForces.Length; foot++)
        {
            force += (isFree ? Quadruped.LegOf(foot) : (Leg)foot) == leg ? FootForces[foot] : default;
        }

        return new(
            !released || force != default, new(hip.Position, knee.Position), new(hip.Velocity, knee.Velocity), force.Sagittal,
            new(hip.Torque, knee.Torque));
    }
}
