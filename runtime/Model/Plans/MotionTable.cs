namespace Jerboa;

/// <summary>
/// A plan as rows of numbers, in the world: the root link's pose and every joint's angle, and then velocities, torques and the
/// feet. Root and joints have the names, signs and zeros of the model that the robot was imported from. Without one, the root is
/// midway between the hips and the names are Jerboa's.
/// </summary>
internal sealed class MotionTable
{
    /// <summary>A plan that ends within this share of a step after a row needs no further row: that is mere rounding.</summary>
    private const double Rounding = 1e-9;

    private static readonly string[] RootPose = ["t", "root_x", "root_y", "root_z", "root_qx", "root_qy", "root_qz", "root_qw"];
    private static readonly string[] RootTwist = ["root_vx", "root_vy", "root_vz", "root_wx", "root_wy", "root_wz"];
    private static readonly string[] Feet = ["FR", "FL", "RR", "RL"], OfFoot = ["contact", "x", "y", "z", "fx", "fy", "fz"];

    private readonly Plan plan;
    private readonly SourceModel source;

    public MotionTable(Plan plan)
    {
        (this.plan, source) = (plan, SourceOf(plan.Robot));
        Columns =
        [
            .. RootPose,
            .. source.Joints.Select(joint => joint.Name),
            .. RootTwist,
            .. source.Joints.SelectMany(joint => new[] { $"{joint.Name}_velocity", $"{joint.Name}_torque" }),
            .. Feet.SelectMany(foot => OfFoot.Select(value => $"{foot}_{value}")),
        ];
    }

    /// <summary>The names, which a joint's own may repeat: see <see cref="RequireDistinct"/>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>So many of the first columns hold the time, the root's pose and the joints' angles.</summary>
    public int PoseColumns => RootPose.Length + source.Joints.Count;

    public static SourceModel SourceOf(Robot robot)
    {
        string[] keys = SourceFile.Keys(robot.Body?.Sides ?? 1, robot.Body?.HasAbduction ?? false);
        return robot.Body?.Source ?? new(default, Rotation.Identity, new(keys.Select(key => new SourceJoint(key, key, 1, 0))));
    }

    /// <exception cref="InputException">Two columns have one name.</exception>
    public static void RequireDistinct(IEnumerable<string> columns)
    {
        if (columns.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { Key: var repeated })
        {
            throw new InputException(
                $"two columns would be named '{TextFile.Printable(repeated)}': rename that joint in the robot's 'source'");
        }
    }

    /// <param name="plan">What is to be sampled.</param>
    /// <param name="rate">[Hz]</param>
    /// <param name="name">What the user calls that rate.</param>
    /// <exception cref="InputException">It gives no rows, or too many.</exception>
    public static void RequireRate(Plan plan, double rate, string name)
    {
        if (!(rate > 0 && rate * plan.Trajectory.Duration <= Limits.Rows))
        {
            throw new InputException($"{name} is {rate}, but must be positive and give at most {Limits.Rows} rows");
        }
    }

    /// <summary>Equal steps at a rate [Hz], from zero to the first that is not before the plan's end [s].</summary>
    public IEnumerable<double> Times(double rate)
    {
        int steps = checked((int)Math.Max(1, Math.Ceiling(plan.Trajectory.Duration * rate - Rounding)));
        return Enumerable.Range(0, steps + 1).Select(step => step / rate);
    }

    /// <summary>
    /// A value for each column at a time [s]. Past its end, a plan stays as it ended. The quaternion follows the torso's angles
    /// without a step, so a whole turn changes its sign.
    /// </summary>
    public double[] RowAt(double time)
    {
        var (movement, limbs) = WorldState.Of(plan, time);
        var torso = FreeBody.Of(movement);
        var offset = torso.Attitude.Apply(source.RootPosition);
        var rotation = movement.Posture.Angles.Rotation.Times(source.RootRotation);
        MotorSample[] motors = [.. source.Joints.Select(joint => MotorOf(joint, limbs))];
        return
        [
            time, .. Parts(torso.Position + offset), rotation.X, rotation.Y, rotation.Z, rotation.W,
            .. motors.Select(motor => motor.Angle),
            .. Parts(torso.Velocity.At(offset)), .. Parts(torso.Velocity.Angular),
            .. motors.SelectMany(motor => new[] { motor.Rate, motor.Torque }),
            .. Enumerable.Range(0, Feet.Length).SelectMany(foot => Parts(limbs[foot])),
        ];
    }

    /// <summary>As the model measures it. The only leg at an end counts as the left one.</summary>
    private static MotorSample MotorOf(SourceJoint joint, in PerFoot<LimbState> limbs)
    {
        var (key, _, sign, zero) = joint;
        int end = key.StartsWith("back", StringComparison.Ordinal) ? 2 : 0;
        var limb = limbs[key.Contains("right", StringComparison.Ordinal) ? end : end + 1].Motors;
        var (angle, rate, torque) = key.AsSpan(key.LastIndexOf('_') + 1) switch
        {
            "hip" => limb.Hip,
            "knee" => limb.Knee,
            _ => limb.Abduction,
        };
        return new(zero + sign * angle, sign * rate, sign * torque);
    }

    private static double[] Parts(Xyz vector) => [vector.X, vector.Y, vector.Z];

    private static double[] Parts(LimbState limb) => [limb.Motors.Contact ? 1 : 0, .. Parts(limb.Foot), .. Parts(limb.Force)];
}
