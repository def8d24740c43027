using Jerboa.Planning.Program;

namespace Jerboa.Planning.Paper;

/// <summary>
/// A scenario's footholds, measured from the midpoint of the feet at the start so that a far origin costs no digits.
/// </summary>
internal sealed class FootholdSet
{
    /// <param name="robot">The robot.</param>
    /// <param name="scenario">The ground, the start and the goal.</param>
    /// <param name="margin">How far a landing stays from the edges of a foothold and of the goal [m].</param>
    public FootholdSet(Robot robot, Scenario scenario, double margin)
    {
        var stretches = Stretches(scenario.Terrain.Segments.Where(segment => segment.Foothold && !IsSlippery(robot, segment)));
        var under = stretches.Find(stretch => stretch.From.X <= scenario.StartX && scenario.StartX <= stretch.To.X);
        Origin = under.Foothold ? under.PointAt(scenario.StartX) : new(scenario.StartX, 0);
        var whole = stretches.ConvertAll(stretch =>
        {
            Vector2d from = stretch.From - Origin, to = stretch.To - Origin, half = robot.BodyLength / 2 * stretch.Tangent;
            return new Foothold(new(from.X + half.X, to.X - half.X), from, stretch.Pitch);
        });
        Start = Parts(Ranges.Point(0)).FirstOrDefault();
        Goals = Parts(scenario.Goal.Minus(Ranges.Point(Origin.X)));
        All = Parts(Ranges.Within(double.PositiveInfinity));

        Foothold[] Parts(Interval range) =>
            [.. whole.Select(foothold => foothold.Inside(range, margin)).OfType<Foothold>()];
    }

    /// <summary>The midpoint of the feet at the start [m, world].</summary>
    public Vector2d Origin { get; }

    /// <summary>Null when the feet do not fit on one stretch there.</summary>
    public Foothold? Start { get; }

    /// <summary>Every foothold, from left to right.</summary>
    public Foothold[] All { get; }

    /// <summary>The footholds in the goal (equation 16).</summary>
    public Foothold[] Goals { get; }

    /// <summary>The x [m] in the goal's footholds that is nearest to the start.</summary>
    public double NearestGoal => Goals.Select(goal => goal.X.Clamp(0)).MinBy(Math.Abs);

    /// <summary>Whether a segment has less friction than the cells' wrench sets assume.</summary>
    public static bool IsSlippery(Robot robot, Segment segment) => robot.FrictionOn(segment) < robot.Friction;

    /// <summary>
    /// Beyond how many jumps more are unlikely to help, while each multiplies the cost of showing so: one for each foothold, or
    /// one for each quarter of the longest flight that the bounds allow.
    /// </summary>
    public double JumpsToTry(ModelBounds bounds)
    {
        const int JumpsPerLongestFlight = 4;
        double longest = bounds.Speed * bounds.Speed / Robot.Gravity;
        return Math.Max(All.Length, Math.Ceiling(JumpsPerLongestFlight * Math.Abs(NearestGoal) / longest));
    }

    /// <summary>
    /// The candidates for each stance and for the last touch-down, less what the bounds alone cut off from the start or the
    /// goal. Null when no route is left, or the deadline has passed.
    /// </summary>
    public Foothold[][]? Candidates(int jumps, ModelBounds bounds, Deadline deadline)
    {
        var layers = new Foothold[jumps + 1][];
        layers[0] = [Start!];
        for (int i = 1; i <= jumps; i++)
        {
            layers[i] = Reached(i < jumps ? All : Goals, layers[i - 1], (to, from) => Flight(from, to));
        }

        for (int i = jumps - 1; i > 0; i--)
        {
            layers[i] = Reached(layers[i], layers[i + 1], Flight);
        }

        return layers.Any(layer => layer.Length == 0) ? null : layers;

        Interval Flight(Foothold from, Foothold to) =>
            bounds.Flight(to.Place(bounds.Poses).Minus(from.Place(bounds.Poses))).Times;

        Foothold[] Reached(Foothold[] footholds, Foothold[] others, Func<Foothold, Foothold, Interval> times) =>
        [
            .. footholds.TakeWhile(_ => !deadline.Passed)
                .Select(foothold => foothold.Inside(
                    others.Aggregate(Ranges.Empty, (range, other) => range.Union(Around(other, times(foothold, other)))), 0))
                .OfType<Foothold>(),
        ];

        Interval Around(Foothold foothold, Interval times) =>
            times.Width > 0 ? foothold.X.Plus(Ranges.Within(bounds.Speed * times.Max + 2 * bounds.Poses.Radius)) : Ranges.Empty;
    }

    /// <summary>Joins neighbours that lie on one line.</summary>
    private static List<Segment> Stretches(IEnumerable<Segment> segments)
    {
        const double Flatness = 1e-6;
        var stretches = new List<Segment>();
        foreach (var segment in segments)
        {
            if (stretches is [.., var last] && (segment.From - last.To).Length < Flatness
                && (last with { To = segment.To }).Distance(last.To) < Flatness)
            {
                stretches[^1] = last with { To = segment.To };
            }
            else
            {
                stretches.Add(segment);
            }
        }

        return stretches;
    }
}
