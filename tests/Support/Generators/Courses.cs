namespace Jerboa.Support;

/// <summary>
/// Seeded robots and courses. Obstacles are sized from the robot file alone, not from anything the planner knows.
/// </summary>
internal static class Courses
{
    /// <summary>From the midpoint of the feet, in body lengths.</summary>
    public const double NearBrink = 0.65, NearWall = 0.98;

    /// <summary>A dynamically similar robot of another size and density.</summary>
    public static Robot Scaled(Robot robot, double size, double mass)
    {
        double heavier = mass / robot.Mass;
        return robot with
        {
            Name = FormattableString.Invariant($"{robot.Name} x{size:0.##}, {mass:0.#} kg"),
            Mass = mass,
            PitchInertia = robot.PitchInertia * heavier * size * size,
            BodyLength = robot.BodyLength * size,
            BodyRadius = robot.BodyRadius * size,
            ThighLength = robot.ThighLength * size,
            ShankLength = robot.ShankLength * size,
            LegLength = new(robot.LegLength.Min * size, robot.LegLength.Max * size),
            TorqueLimit = new(robot.TorqueLimit.Hip * heavier * size, robot.TorqueLimit.Knee * heavier * size),
            SpeedLimit = robot.SpeedLimit is { } speed ? new(speed.Hip / Math.Sqrt(size), speed.Knee / Math.Sqrt(size)) : null,
        };
    }

    /// <summary>A robot of 2 to 50 kg, with its own knees, link ratio, torques, inertia and friction.</summary>
    public static Robot Variant(Robot robot, Random random)
    {
        double mass = 2 * Math.Pow(25, random.NextDouble());
        var scaled = Scaled(robot, Math.Cbrt(mass / robot.Mass) * random.Between(0.8, 1.1), mass);
        double longer = random.Between(-0.08, 0.08) * scaled.ThighLength;
        return scaled with
        {
            PitchInertia = scaled.PitchInertia * random.Between(0.7, 1.4),
            ThighLength = scaled.ThighLength + longer,
            ShankLength = scaled.ShankLength - longer,
            TorqueLimit =
                new(scaled.TorqueLimit.Hip * random.Between(0.7, 1.2), scaled.TorqueLimit.Knee * random.Between(0.7, 1.2)),
            BackKnee = (KneeDirection)random.Next(2),
            FrontKnee = (KneeDirection)random.Next(2),
            Friction = random.Between(0.55, 0.9),
        };
    }

    /// <summary>
    /// One to five gaps, steps, walls and forbidden patches between platforms, some sloped, in either direction, anywhere.
    /// </summary>
    public static Scenario Random(Robot robot, Random random)
    {
        double height = JumpHeight(robot), body = robot.BodyLength;
        var end = new Vector2d(random.Between(0.7, 2) * body, 0);
        List<Segment> segments = [new(new(-2 * body, 0), end)];
        for (int left = random.Next(1, 6); left > 0; left--)
        {
            int kind = random.Next(5);
            var next = end + new Vector2d(
                kind == 1 ? 0 : random.Between(0.1, 0.55) * height, random.Between(-0.4, 0.4) * height * (kind == 1 ? 1 : 0.5));
            if (kind == 2)
            {
                double top = Math.Max(end.Z, next.Z) + random.Between(0.05, 0.25) * height;
                next = next with { X = end.X + random.Between(0.05, 0.5) * body };
                segments.Add(new(end with { Z = top }, next with { Z = top }, Foothold: false));
            }
            else if (kind == 3)
            {
                segments.Add(new(end, next, Foothold: false));
            }

            double length = random.Between(kind is 0 or 4 ? 1.5 : 2.2, 4) * body;
            end = next + new Vector2d(length, random.Next(3) == 0 ? random.Between(-0.27, 0.27) * length : 0);
            segments.Add(new(next, end));
        }

        double sign = random.Next(2) == 0 ? 1 : -1;
        var origin = random.Next(4) == 0 ? new Vector2d(random.Between(-1e5, 1e5), random.Between(-1e3, 1e3)) : default;
        double near = Place(segments[^1].From + new Vector2d(0.6 * body, 0)).X, far = Place(end - new Vector2d(0.6 * body, 0)).X;
        return new()
        {
            Terrain = new(segments.Select(segment => segment with
            {
                From = Place(sign > 0 ? segment.From : segment.To),
                To = Place(sign > 0 ? segment.To : segment.From),
            })),
            StartX = origin.X,
            Goal = new(Math.Min(near, far), Math.Max(near, far)),
        };

        Vector2d Place(Vector2d point) => origin + point with { X = sign * point.X };
    }

    /// <summary>
    /// Stepping stones 0.4 m long and about 1.1 m apart, for the paper's robot. Every four have the same heights and gaps.
    /// </summary>
    public static Scenario Stones(int count)
    {
        double[] heights = [0.15, 0.05, 0.3, 0], shifts = [0, 0.05, -0.05, 0];
        var stones = Enumerable.Range(0, count).Select(i => new Vector2d(1.1 * (i + 1) + shifts[i % 4], heights[i % 4])).ToList();
        return new()
        {
            Terrain = new(stones.Prepend(default).Select(top => new Segment(new(top.X - 0.2, top.Z), new(top.X + 0.2, top.Z)))),
            StartX = 0,
            Goal = new(stones[^1].X - 0.05, stones[^1].X + 0.05),
        };
    }

    /// <summary>One jump over a gap [m], laid out as the reach-gap scenarios are.</summary>
    public static Scenario Gap(double width) =>
        Of(0.35, new(0.8 + width, 2.8 + width), [-1, 0, 0.6, 0], [0.6 + width, 0, 3 + width, 0]) with { Jumps = 1 };

    /// <summary>A gap [m] with room for a run before and after it.</summary>
    public static Scenario GapWithRunway(double width) =>
        Of(0, new(0.5 + width, 5 + width), [-5, 0, 0.25, 0], [0.25 + width, 0, 7 + width, 0]);

    /// <summary>A robot that a running start suits: strong, with slow knees, and on slippery feet.</summary>
    public static Robot Sprinter(Robot robot) =>
        robot with { Name = "sprinter", TorqueLimit = new(25, 25), SpeedLimit = new(150, 32), Friction = 0.35 };

    /// <summary>One jump up or down a step [m], laid out as the reach-platform scenario is.</summary>
    public static Scenario Step(double height) =>
        Of(0, new(0.8, 2.8), [-1, 0, 0.6, 0], [0.6, height, 3, height]) with { Jumps = 1 };

    /// <summary>One jump over a gap [m] that begins just ahead of the front feet.</summary>
    public static Scenario GapAhead(Robot robot, double width)
    {
        double edge = NearBrink * robot.BodyLength, far = edge + width;
        return Of(0, new(far, far + 2), [-1, 0, edge, 0], [far, 0, far + 3, 0]) with { Jumps = 1 };
    }

    /// <summary>One jump down from a brink just ahead of the front feet, or up a wall [m] that leaves room for a head.</summary>
    public static Scenario StepAhead(Robot robot, double height)
    {
        double edge = (height < 0 ? NearBrink : NearWall) * robot.BodyLength;
        return Of(0, new(edge, edge + 2), [-1, 0, edge, 0], [edge, height, edge + 3, height]) with { Jumps = 1 };
    }

    /// <summary>One jump over a wall 0.04 m thick, of a height [m], at an x [m].</summary>
    public static Scenario Hurdle(double near, double height)
    {
        double far = near + 0.04;
        var level = Of(0, new(far, far + 2), [-1, 0, near, 0], [far, 0, far + 3, 0]);
        var wall = new Segment(new(near, height), new(far, height), Foothold: false);
        return level with { Terrain = new([.. level.Terrain.Segments, wall]), Jumps = 1 };
    }

    /// <summary>The same course somewhere else [m].</summary>
    public static Scenario Moved(Scenario scenario, Vector2d by) => scenario with
    {
        Terrain = new(scenario.Terrain.Segments.Select(piece => piece with { From = piece.From + by, To = piece.To + by })),
        StartX = scenario.StartX + by.X,
        Goal = new(scenario.Goal.Min + by.X, scenario.Goal.Max + by.X),
    };

    /// <summary>A scenario on footholds given as [x, z, x, z].</summary>
    public static Scenario Of(double start, Interval goal, params IEnumerable<double[]> segments) => new()
    {
        Terrain = new(segments.Select(ends => new Segment(new(ends[0], ends[1]), new(ends[2], ends[3])))),
        StartX = start,
        Goal = goal,
    };

    /// <summary>The same ground with every segment cut into pieces.</summary>
    public static Scenario Divided(Scenario scenario, int pieces) => scenario with
    {
        Terrain = new(scenario.Terrain.Segments.SelectMany(_ => Enumerable.Range(0, pieces), (segment, i) => segment with
        {
            From = segment.From + (double)i / pieces * (segment.To - segment.From),
            To = segment.From + (i + 1.0) / pieces * (segment.To - segment.From),
        })),
    };

    /// <summary>The state at a touch-down of a plan, 2 cm late, 10% fast and pitching.</summary>
    public static StanceState DisturbedTouchDown(Plan plan, int jumpsDone)
    {
        var trajectory = plan.Trajectory;
        int landing =
            1 + Enumerable.Range(0, trajectory.Phases.Count).Where(i => trajectory.Phases[i].IsFlight).ElementAt(jumpsDone - 1);
        var (_, pose, twist, _, _) = trajectory.At(landing, trajectory.StartOf(landing));
        var late = new Vector2d(0.02, 0);
        return new(
            new(pose.X + 0.025, pose.Z - 0.005, pose.Pitch + 0.03),
            new(1.1 * twist.Vx, 1.1 * twist.Vz, twist.PitchRate + 0.3),
            ((Planted)trajectory.Phases[landing].Back).Foot + late,
            ((Planted)trajectory.Phases[landing].Front).Foot + late);
    }

    /// <summary>The rise [m] from both knees' work over their range, or from their top speed at half bend.</summary>
    public static double JumpHeight(Robot robot)
    {
        double travel = robot.KneeBend(robot.LegLength.Min) - robot.KneeBend(robot.LegLength.Max);
        double speed = robot.MaxSpeed.Knee * 0.85 * robot.ThighLength;
        return Math.Min(2 * robot.TorqueLimit.Knee * travel / robot.Weight, speed * speed / (2 * Robot.Gravity));
    }

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();
}
