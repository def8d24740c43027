namespace Jerboa.Support;

/// <summary>A planar plan of a twelve-joint robot as the same motion in space: a truth that needs no planner in space.</summary>
internal static class Lifted
{
    /// <summary>Of the platforms [m]: wide enough that no shape is nearest to a side.</summary>
    private const double Width = 4;

    /// <summary>The plan with its plane along a placement's heading, and its x = 0 at that place. Ceilings are left out.</summary>
    public static Plan Of(Plan plan, Placement frame = default)
    {
        SpatialPhase[] turned = [.. plan.Trajectory.Phases.Select(phase => PhaseOf(plan, phase, frame))];
        var model = SpatialModel.Of(plan.Robot);
        var phases = turned.Select((phase, i) => (i > 0 ? Braced(model, turned[i - 1], phase) : phase).ToPhase());
        return plan with { Scenario = ScenarioOf(plan.Scenario, frame), Trajectory = new(plan.Robot, phases) };
    }

    /// <summary>The goal is the box round the planar one, on any heading within a tenth of a radian.</summary>
    public static Scenario ScenarioOf(Scenario scenario, Placement frame)
    {
        Xyz start = frame.ToWorld(new(scenario.StartX, 0, 0));
        Xyz near = frame.ToWorld(new(scenario.Goal.Min, 0, 0)), far = frame.ToWorld(new(scenario.Goal.Max, 0, 0));
        var space = new ScenarioSpace(
            new(scenario.Terrain.Segments.Select(segment => PlatformOf(segment, frame))),
            new(start.X, start.Y, frame.Yaw),
            new(Between(near.X, far.X), Between(near.Y, far.Y), new(frame.Yaw - 0.1, frame.Yaw + 0.1)));
        return scenario with { Space = space };

        static Interval Between(double one, double other) => new(Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>The plan with its ground cut into a grid of about so long and wide [m], as a height map would give.</summary>
    public static Plan Tiled(Plan plan, double size)
    {
        var space = plan.Scenario.Space!;
        var ground = new Landscape(space.Ground.Platforms.SelectMany(platform => Tiles(platform, size)));
        return plan with { Scenario = plan.Scenario with { Space = space with { Ground = ground } } };
    }

    /// <summary>
    /// The plane holds the abduction joints rigid, but in space no motor gives an impulse. So at a touch-down the ground also
    /// pushes each foot sideways, left against right, by what keeps its joint still. Nothing can do that for a leg in the air:
    /// a plan whose ends land one after the other breaks the impact law in space.
    /// </summary>
    private static SpatialPhase Braced(SpatialModel model, SpatialPhase before, SpatialPhase phase)
    {
        SpatialMovement from = new SpatialMotion(model, before).At(1), to = new SpatialMotion(model, phase).At(0);
        var body = new SpatialBody(model, to.Posture);
        var torso = new FreeBody(default, body.Attitude, Acceleration: FreeBody.Of(to).Velocity - FreeBody.Of(from).Velocity);
        return phase with { Feet = [.. phase.Feet.Select(Pushed)] };

        PlantedFoot? Pushed(PlantedFoot? planted, int foot)
        {
            if (planted is null || planted.Impulse == default)
            {
                return planted;
            }

            double needed = body[foot].InverseDynamics(torso, default, to.Rates.Joints(foot) - from.Rates.Joints(foot)).Torques[0];
            Xyz lever = body[foot].Column(LimbJoint.Abduction, body[foot].Sole(planted.Normal)), left = body.Attitude.Y;
            return planted with { Impulse = planted.Impulse + (needed - lever.Dot(planted.Impulse)) / lever.Dot(left) * left };
        }
    }

    private static IEnumerable<Platform> Tiles(Platform whole, double size)
    {
        Xyz first = whole.Corners[0], along = whole.Corners[1] - first, across = whole.Corners[3] - first;
        int columns = (int)Math.Ceiling(along.Length / size), rows = (int)Math.Ceiling(across.Length / size);
        return from i in Enumerable.Range(0, columns)
               from j in Enumerable.Range(0, rows)
               select new Platform([At(i, j), At(i + 1, j), At(i + 1, j + 1), At(i, j + 1)])
               {
                   Foothold = whole.Foothold,
                   Friction = whole.Friction,
               };

        Xyz At(double i, double j) => first + i / columns * along + j / rows * across;
    }

    private static Platform PlatformOf(Segment segment, Placement frame)
    {
        var (from, to) = (segment.From, segment.To);
        return new([At(from, -Width / 2), At(to, -Width / 2), At(to, Width / 2), At(from, Width / 2)])
        {
            Foothold = segment.Foothold,
            Friction = segment.Friction,
        };

        Xyz At(Vector2d point, double y) => frame.ToWorld(new(point.X, y, point.Z));
    }

    private static SpatialPhase PhaseOf(Plan plan, Phase phase, Placement frame)
    {
        var (x, z, pitch) = phase.Body;
        var (sin, cos) = Math.SinCos(frame.Yaw);
        var zero = new Bezier(0.0);
        var limbs = SpatialModel.Of(plan.Robot).Limbs;
        Bezier[] curves =
        [
            cos * x + frame.X, sin * x + frame.Y, z, zero, pitch, new(frame.Yaw),
            .. limbs.Select(limb => phase.JointsOf(limb.Leg)!).SelectMany(joints => new[] { zero, joints.Hip, joints.Knee }),
        ];
        return new(phase.Duration, curves, Array.ConvertAll(limbs, FootOf));

        PlantedFoot? FootOf(LimbModel limb)
        {
            if (phase[limb.Leg] is not Planted planted)
            {
                return null;
            }

            var normal = plan.Scenario.Terrain.FootholdNear(planted.Foot, 1e-4)!.Value.Normal;
            return new(
                frame.ToWorld(new(planted.Foot.X, limb.Hip.Y, planted.Foot.Z)),
                frame.Turn(new(normal.X, 0, normal.Z)),
                new(cos / 2 * planted.ForceX, sin / 2 * planted.ForceX, 0.5 * planted.ForceZ))
            {
                Impulse = 0.5 * frame.Turn(new(planted.Impulse.X, 0, planted.Impulse.Z)),
            };
        }
    }
}
