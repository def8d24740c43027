namespace Jerboa.Reports;

/// <summary>What the views of a task in space share: the terrain that they show, the path and the footholds.</summary>
internal sealed class Site
{
    /// <summary>The terrain is shown this many body lengths beyond the path.</summary>
    private const double Surroundings = 2;

    /// <summary>The eye is so many times the site's radius from its middle, and so high over the level [rad].</summary>
    private const double EyeDistance = 4.5, Elevation = 0.45;

    /// <summary>The eye is this far [rad] from square to the course, toward its start: left and right legs then part.</summary>
    private const double Obliqueness = 0.4;

    private const int DiscCorners = 16;

    /// <summary>For a task with no plan: the start, the nearest of the goal, and what is between.</summary>
    public Site(Robot robot, ScenarioSpace space)
        : this(robot, space, [], [])
    {
    }

    public Site(Plan plan, List<Sample> samples)
        : this(plan.Robot, plan.Scenario.Space!, [.. samples.Select(PositionOf)], [.. FootholdsOf(plan.Trajectory)])
    {
    }

    private Site(Robot robot, ScenarioSpace space, Xyz[] path, (int Foot, Xyz At)[] footholds)
    {
        (Robot, Space, Path, Footholds) = (robot, space, path, footholds);
        var goal = space.Goal.Nearest(space.Start);
        Xyz[] points = [.. path, new(space.Start.X, space.Start.Y, 0), new(goal.X, goal.Y, 0)];
        double beyond = Surroundings * robot.BodyLength;

        // With no plan, the way round an obstacle may be as wide as the course is long.
        beyond += path.Length == 0 ? space.Start.DistanceTo(goal) / 2 : 0;
        AlongX = Range(points, axis: 0).Widened(beyond);
        AlongY = Range(points, axis: 1).Widened(beyond);
        Terrain = new(space, AlongX, AlongY, robot.LegLength.Max);
        foreach (var (foot, at) in footholds)
        {
            string paint = foot < 2 ? "#ea580c" : "#2563eb";
            var disc = Oval(new(at.X, at.Y, 0), FootprintRadius, FootprintRadius);
            Terrain.Mark(disc, platform => Bears(platform, at) ? paint : null);
        }
    }

    public Robot Robot { get; }

    public ScenarioSpace Space { get; }

    /// <summary>Of the torso [m, world].</summary>
    public Xyz[] Path { get; }

    /// <summary>Where each foot starts, and each place where it lands [m, world].</summary>
    public (int Foot, Xyz At)[] Footholds { get; }

    public Interval AlongX { get; }

    public Interval AlongY { get; }

    public TerrainFaces Terrain { get; }

    /// <summary>[m]</summary>
    public double FootprintRadius => 1.25 * RobotDrawing.LineWidth(Robot);

    public static Xyz PositionOf(Sample sample) => new(sample.Pose.X, sample.Spatial?.Y ?? 0, sample.Pose.Z);

    public static Interval Range(IReadOnlyCollection<Xyz> points, int axis) =>
        new(points.Min(point => point[axis]), points.Max(point => point[axis]));

    /// <summary>An ellipse by its half axes along a heading and across it [m].</summary>
    public static Xyz[] Oval(Placement centre, double along, double across) =>
    [
        .. from corner in Enumerable.Range(0, DiscCorners)
           let angle = Math.Tau * corner / DiscCorners
           select centre.ToWorld(new(along * Math.Cos(angle), across * Math.Sin(angle), 0)),
    ];

    /// <summary>A view from the side of the course on which fewer footholds are hidden; else from its right.</summary>
    public Camera Viewpoint(FaceTree? tree)
    {
        Xyz[] all = [.. Path, .. Terrain.Corners];
        var middle = new Xyz(Range(all, 0).Middle, Range(all, 1).Middle, Range(Path, 2).Min);
        double distance = EyeDistance * all.Max(point => (point - middle).Length);

        // A hop of less than half a body has no course to speak of.
        var way = (Path[^1] - Path[0]) with { Z = 0 };
        double course = way.Length > Robot.BodyLength / 2 ? Math.Atan2(way.Y, way.X) : Space.Start.Yaw;
        return ((double[])[-1, 1])
            .Select(side => new Camera(middle, distance, course + side * (Math.PI / 2 + Obliqueness), Elevation))
            .MinBy(Hidden)!;

        int Hidden(Camera camera)
        {
            var faces = FaceTree.SeenFrom(tree, camera.Eye);
            return Footholds.Select(foothold => foothold.At + new Xyz(0, 0, FootprintRadius))
                .Count(foot => faces.Exists(face => face.Covers(foot, camera.Eye)));
        }
    }

    private static IEnumerable<(int Foot, Xyz At)> FootholdsOf(Trajectory trajectory) =>
        from phase in Enumerable.Range(0, trajectory.Phases.Count)
        from foot in Enumerable.Range(0, SpatialModel.Feet)
        let planted = trajectory.InSpace(phase).Phase.Feet[foot]
        where planted is not null && (phase == 0 || trajectory.InSpace(phase - 1).Phase.Feet[foot] is null)
        select (foot, planted.Contact);

    private bool Bears(Platform platform, Xyz foothold) => Math.Abs(platform.Over(foothold)) < FootprintRadius;
}
