using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>A <see cref="Track"/> for a plan in space or its run, with each of the four limbs under its own key.</summary>
internal static class SpatialTrack
{
    /// <summary>By <see cref="LimbJoint"/>.</summary>
    public static IReadOnlyList<string> Joints { get; } = ["abduction", "hip", "knee"];

    /// <summary>Such as "front-left".</summary>
    public static string KeyOf(int foot) => SpatialShape.NameOfLimb(foot).Replace(' ', '-');

    /// <summary>Only the plan knows the force on each foot: a log holds left and right as one.</summary>
    public static void Write(Utf8JsonWriter json, string name, Plan plan, List<Sample> samples, bool isPlanned)
    {
        var ground = plan.Scenario.Space!.Ground;
        json.WriteStartObject(name);
        Column("t", at => at.Time, 6);
        Column("x", at => at.Pose.X, 4);
        Column("y", at => SpatialOf(at).Y, 4);
        Column("z", at => at.Pose.Z, 4);
        Column("roll", at => SpatialOf(at).Roll, 4);
        Column("pitch", at => at.Pose.Pitch, 4);
        Column("heading", at => SpatialOf(at).Heading, 4);
        Column("vx", at => at.Twist.Vx, 3);
        Column("vy", at => SpatialOf(at).Vy, 3);
        Column("vz", at => at.Twist.Vz, 3);
        Column("ground", at => isPlanned ? ground.HeightAt(at.Pose.X, SpatialOf(at).Y) : double.NaN, 4);
        foreach (var leg in Legs.Both)
        {
            json.WriteStartObject(Spelling.Of(leg));
            Column("contact", at => at[leg].Contact ? 1 : 0, 0);
            Column("fz", at => at[leg].Force.Z, 2);
            json.WriteEndObject();
        }

        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            json.WriteStartObject(KeyOf(foot));
            foreach (var (joint, key) in Joints.Index())
            {
                Column(key, at => MotorOf(at, foot, joint).Angle, 4);
                Column($"{key}Rate", at => MotorOf(at, foot, joint).Rate, 2);
                Column($"{key}Torque", at => MotorOf(at, foot, joint).Torque, 2);
            }

            if (isPlanned)
            {
                WriteContact(json, plan, samples, foot);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();

        void Column(string key, Func<Sample, double> quantity, int decimals) =>
            Track.WriteColumn(json, key, samples.Select(quantity), decimals);
    }

    private static SpatialSample SpatialOf(Sample sample) => sample.Spatial ?? default;

    /// <summary>A log without the single motors gives each side half of its planar leg.</summary>
    private static MotorSample MotorOf(Sample sample, int foot, int joint)
    {
        var limbs = SpatialOf(sample).Limbs;
        var (contact, angles, rates, _, torque) = foot < 2 ? sample.Front : sample.Back;
        var limb = limbs != default
            ? limbs[foot]
            : new(contact, default, new(angles.Hip, rates.Hip, torque.Hip / 2), new(angles.Knee, rates.Knee, torque.Knee / 2));
        return joint switch
        {
            LimbJoint.Abduction => limb.Abduction,
            LimbJoint.Hip => limb.Hip,
            _ => limb.Knee,
        };
    }

    /// <summary>The force [N], the ground's normal and its friction. They are null in the air.</summary>
    private static void WriteContact(Utf8JsonWriter json, Plan plan, List<Sample> samples, int foot)
    {
        var trajectory = plan.Trajectory;
        var contacts = samples.ConvertAll<(Xyz Force, Xyz Normal, double Friction)?>(sample =>
        {
            int phase = trajectory.PhaseAt(sample.Time);
            if (trajectory.InSpace(phase).Phase.Feet[foot] is not var (contact, normal, force))
            {
                return null;
            }

            double friction = plan.Scenario.Space!.Ground.At(contact.X, contact.Y)?.Friction ?? plan.Robot.Friction;
            return (force.At(trajectory.Progress(phase, sample.Time)), normal, friction);
        });
        foreach (var (axis, letter) in "xyz".Index())
        {
            Track.WriteColumn(json, $"f{letter}", contacts.Select(contact => contact?.Force[axis] ?? double.NaN), 2);
            Track.WriteColumn(json, $"n{letter}", contacts.Select(contact => contact?.Normal[axis] ?? double.NaN), 4);
        }

        Track.WriteColumn(json, "friction", contacts.Select(contact => contact?.Friction ?? double.NaN), 4);
    }
}
