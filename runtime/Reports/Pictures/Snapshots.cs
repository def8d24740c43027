namespace Jerboa.Reports;

/// <summary>A plan as one picture: the robot at some instants over the terrain, in perspective for a plan in space.</summary>
public static class Snapshots
{
    /// <summary>Of the torso's path [Hz], unless that gives too many samples.</summary>
    private const double SampleRate = 250;
    private const int MostSamples = 2000;

    /// <summary>The room for the picture [px]. A course of many jumps gets a width for each.</summary>
    private const double Width = 1000, WidthPerJump = 250, Height = 900;

    /// <summary>The first pose has this opacity, and those before the last gain up to this much.</summary>
    private const double FirstOpacity = 0.3, OpacityGain = 0.45;

    /// <summary>Poses are at least this many body lengths apart along the path.</summary>
    private const double PoseSpacing = 0.6;

    /// <summary>The same for solids in perspective, which are harder to read where they overlap.</summary>
    private const double FirstSolidOpacity = 0.5, SolidSpacing = 1.5;

    /// <summary>The most poses for a single jump, and for each of several.</summary>
    private const int PosesOfOneJump = 8, PosesPerJump = 4;

    private const double FootprintRadiiPerThigh = 20;

    /// <summary>Writes the picture as SVG.</summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Save(string path, Plan plan)
    {
        var samples = Thinning.Samples(plan.Trajectory, SampleRate, MostSamples);
        var poses = plan.Trajectory.IsInSpace ? PosesInSpace(plan, samples) : Poses(plan, samples);
        double width = Math.Max(Width, WidthPerJump * plan.Jumps);
        var picture = plan.Trajectory.IsInSpace
            ? new PerspectiveView(new(plan, samples), Fading(poses, FirstSolidOpacity), width, Height).ToFile()
            : SideView(plan, samples, Fading(poses, FirstOpacity), width);
        picture.Save(
            path, FormattableString.Invariant($"{plan.Robot.Name}: {poses.Count} instants of {plan.Trajectory.Duration:0.00} s"));
    }

    /// <summary>The points that a view of some samples must hold.</summary>
    internal static List<Vector2d> Extent(Robot robot, IEnumerable<Sample> samples) =>
    [
        .. samples
            .SelectMany(at => (Vector2d[])[at.Pose.Position, robot.Foot(Leg.Back, at), robot.Foot(Leg.Front, at)])
            .Where(point => double.IsFinite(point.Length)),
    ];

    /// <summary>The terrain, the torso's path, and where the feet are planted.</summary>
    internal static void DrawCourse(Scene scene, Plan plan, List<Sample> samples, double beyond = 0)
    {
        scene.DrawTerrain(plan.Scenario, beyond);
        scene.DrawLine(samples.Select(sample => sample.Pose.Position), "path");
        foreach (var leg in Enum.GetValues<Leg>())
        {
            // A round foot rolls on from phase to phase, so only its touch-downs are marked.
            var motions = plan.Trajectory.Phases.Select(phase => phase[leg]).ToList();
            foreach (var foot in motions.Where((_, i) => i == 0 || motions[i - 1] is Swinging).OfType<Planted>())
            {
                scene.DrawDot(foot.Foot, plan.Robot.ThighLength / FootprintRadiiPerThigh, $"footprint {Spelling.Of(leg)}");
            }
        }
    }

    private static (Sample Pose, double Opacity)[] Fading(List<Sample> poses, double first) =>
        [.. poses.Select((pose, index) => (pose, index == poses.Count - 1 ? 1 : first + OpacityGain * index / poses.Count))];

    private static SvgFile SideView(Plan plan, List<Sample> samples, (Sample Pose, double Opacity)[] poses, double width)
    {
        var scene = new Scene(plan.Robot, Extent(plan.Robot, samples), width, Height);
        DrawCourse(scene, plan, samples);
        foreach (var (sample, opacity) in poses)
        {
            scene.DrawRobot(sample.Pose, sample.Back.Angles, sample.Front.Angles, opacity);
        }

        return scene.ToFile();
    }

    /// <summary>
    /// The start, the end and the middle of the longest flight. Then those of the other flights, and the rests, that have room.
    /// </summary>
    private static List<Sample> PosesInSpace(Plan plan, List<Sample> samples)
    {
        var trajectory = plan.Trajectory;
        var flights = from entry in trajectory.Phases.Index()
                      where entry.Item.IsFlight
                      orderby entry.Item.Duration descending
                      select trajectory.At(trajectory.StartOf(entry.Index) + entry.Item.Duration / 2);
        List<Sample> poses = [samples[0], samples[^1], .. flights.Take(1)];
        foreach (var pose in flights.Concat(RestsBetweenJumps(samples).Select(rest => samples[rest])))
        {
            double room = poses.Min(other => (Site.PositionOf(pose) - Site.PositionOf(other)).Length);
            if (room > SolidSpacing * plan.Robot.BodyLength)
            {
                poses.Add(pose);
            }
        }

        return [.. poses.OrderBy(pose => pose.Time)];
    }

    /// <summary>
    /// Each rest, and between two rests some instants evenly spaced along the path, so that they overlap little.
    /// </summary>
    private static List<Sample> Poses(Plan plan, List<Sample> samples)
    {
        double[] travelled = new double[samples.Count];
        for (int i = 1; i < samples.Count; i++)
        {
            travelled[i] = travelled[i - 1] + (samples[i].Pose.Position - samples[i - 1].Pose.Position).Length;
        }

        List<Sample> poses = [];
        int most = plan.Jumps > 1 ? PosesPerJump : PosesOfOneJump;
        int[] rests = [0, .. RestsBetweenJumps(samples), samples.Count - 1];
        foreach (var (from, to) in rests.Zip(rests.Skip(1)))
        {
            double way = travelled[to] - travelled[from];
            int steps = Math.Clamp((int)(way / (PoseSpacing * plan.Robot.BodyLength)), 1, most);
            poses.AddRange(Enumerable.Range(0, steps).Select(step =>
                samples[Array.FindIndex(travelled, from, done => !(done < travelled[from] + way * step / steps))]));
        }

        return [.. poses, samples[^1]];
    }

    /// <summary>The index of the slowest sample between each two flights.</summary>
    private static IEnumerable<int> RestsBetweenJumps(List<Sample> samples)
    {
        int[] aloft = [.. Enumerable.Range(0, samples.Count).Where(i => !samples[i].Back.Contact && !samples[i].Front.Contact)];
        return aloft.Zip(aloft.Skip(1)).Where(pair => pair.Second > pair.First + 1).Select(pair =>
            Enumerable.Range(pair.First, pair.Second - pair.First).MinBy(i => samples[i].Twist.Velocity.Length));
    }
}
