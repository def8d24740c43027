using static Jerboa.Control.CompassSearch;

namespace Jerboa.Control;

/// <summary>
/// What a plan in the paper's formulation leaves to the controller: swings that clear the terrain, and the last landing.
/// Both are best efforts. The body's path up to the last touch-down stays as planned.
/// </summary>
internal sealed class Completion(Plan plan)
{
    private const int Samples = 30;

    private readonly Robot robot = plan.Robot;
    private readonly Terrain terrain = plan.Scenario.Terrain;
    private readonly Sample touchDown = plan.Trajectory.At(plan.Trajectory.Duration);

    /// <summary>The plan's trajectory; completed, if it does not end on both feet.</summary>
    public static Trajectory Of(Plan plan) =>
        plan.Trajectory.Phases[^1] is { Back: Planted, Front: Planted } ? plan.Trajectory : new Completion(plan).Complete();

    private Trajectory Complete()
    {
        var stop = Stop(Minimise(5, shape => Strain(Stop(shape)) + 1e-3 * Dense.Dot(shape, shape)));
        Vector2d back = ((Planted)stop.Back).Foot, front = ((Planted)stop.Front).Foot;
        Planar low = stop.Body.At(1);
        Planar standing = new(0.5 * (back + front) + new Vector2d(0, robot.LegLength.Middle), new Segment(back, front).Pitch);
        var rise = Stance(3 * robot.TimeScale(), back, front, low, low, low, standing, standing, standing);
        List<Phase> phases = [.. plan.Trajectory.Phases, stop, rise];
        for (int i = 0; i < plan.Trajectory.Phases.Count; i++)
        {
            if (phases[i].IsFlight)
            {
                var (flight, next) = (phases[i], phases[i + 1]);
                phases[i] = flight with { Back = Swing(Leg.Back, flight, next), Front = Swing(Leg.Front, flight, next) };
            }
        }

        return new(robot, phases);
    }

    private Phase Stance(double duration, Vector2d back, Vector2d front, params Planar[] points)
    {
        return Phase.DoubleStance(robot, duration, new(Curve(0), Curve(1), Curve(2)), back, front, new(0));

        Bezier Curve(int axis) => new([.. points.Select(point => point[axis])]);
    }

    /// <summary>
    /// A cubic stop. The shape moves the feet, the duration and the final pose away from those of an even stop.
    /// </summary>
    private Phase Stop(double[] shape)
    {
        double reach = 0.2 * robot.LegLength.Max, time = robot.TimeScale() * Math.Exp(shape[1]);
        Planar start = touchDown.Pose, twist = touchDown.Twist;
        var end = start + time / 2 * twist + new Planar(reach * shape[2], reach * shape[3], 0.3 * shape[4]);
        return Stance(time, Foot(Leg.Back), Foot(Leg.Front), start, start + time / 3 * twist, end, end);

        Vector2d Foot(Leg leg)
        {
            var foot = robot.Foot(leg, touchDown);
            return terrain.FootholdNear(foot, robot.LegLength.Max)?.PointAt(foot.X + reach * shape[0]) ?? foot;
        }
    }

    /// <summary>How far a stop is from keeping comfortably inside the goal, the foothold and the legs' limits.</summary>
    private double Strain(Phase stop)
    {
        double size = robot.LegLength.Max, middle = stop.MiddleOfFeet.X;
        var goal = plan.Scenario.Goal;
        double strain = 100 * Over((Math.Abs(middle - goal.Middle) - Math.Max(0, goal.Width / 2 - 0.1 * size)) / size);
        var trajectory = new Trajectory(robot, [stop]);
        for (int i = 0; i <= Samples; i++)
        {
            var sample = trajectory.At(stop.Duration * i / Samples);
            var force = (sample.Back.Force + sample.Front.Force) / robot.Weight;
            strain += Over(Math.Abs(force.X) - 0.75 * robot.Friction * force.Z);
            foreach (var leg in Legs.Both)
            {
                var points = robot.Points(leg, sample.Pose, sample[leg].Angles);
                var foot = ((Planted)stop[leg]).Foot;
                double edge = terrain.FootholdNear(foot, size) is { } ground
                    ? Math.Min(foot.X - ground.From.X, ground.To.X - foot.X)
                    : 0;
                strain += Over(0.15 - sample[leg].Force.Z / robot.Weight)
                    + Over(Math.Abs(sample[leg].Torque.Knee) / robot.TorqueLimit.Knee - 0.8)
                    + 10 * (Over(0.08 - edge / size) + Intrusion(points, 0, 0.06)
                        + Over(0.15 - terrain.Nearest(points.Knee, size).Distance / size));
            }
        }

        return strain;
    }

    /// <summary>The planned swing, bent to end on the next foothold and to keep the leg off the terrain.</summary>
    private Swinging Swing(Leg leg, Phase flight, Phase next)
    {
        const int Free = 7;
        var planned = (Swinging)flight[leg];
        var end = next[leg] is Planted { Foot: var foot }
            ? robot.Angles(leg, flight.Body.At(1), foot).Minus(new(planned.Hip.At(1), planned.Knee.At(1)))
            : default;
        return Bent(Minimise(2 * Free, bends => Scrape(Bent(bends)) + 1e-4 * Dense.Dot(bends, bends)));

        Swinging Bent(double[] bends) => new(
            planned.Hip + new Bezier([0, .. bends[..Free], end.Hip, end.Hip]),
            planned.Knee + new Bezier([0, .. bends[Free..], end.Knee, end.Knee]));

        double Scrape(Swinging swing)
        {
            double scrape = 0;
            for (double s = 0.5 / Samples; s < 1; s += 1.0 / Samples)
            {
                var points = robot.Points(leg, flight.Body.At(s), new(swing.Hip.At(s), swing.Knee.At(s)));
                scrape += Intrusion(points, Math.Min(0.15, Math.Min(s, 1 - s)), 0)
                    + Over(-robot.KneeSign(leg) * swing.Knee.At(s));
            }

            return scrape;
        }
    }

    /// <summary>
    /// How far a leg is inside a clearance from the terrain, or a margin from the ends of its range; in leg lengths.
    /// </summary>
    private double Intrusion(in LegPoints leg, double clearance, double margin)
    {
        double size = robot.LegLength.Max, length = leg.Length() / size;
        double intrusion = 4 * (Over(length - 1 + margin) + Over(robot.LegLength.Min / size + margin - length));
        ReadOnlySpan<Vector2d> points = [0.5 * (leg.Hip + leg.Knee), leg.Knee, 0.5 * (leg.Knee + leg.Foot), leg.Foot];
        foreach (var point in points)
        {
            intrusion += Over(clearance - terrain.Nearest(point, 0.2 * size).Distance / size);
        }

        return intrusion;
    }
}
