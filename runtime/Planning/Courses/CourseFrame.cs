namespace Jerboa.Planning.Courses;

/// <summary>The frame that a course is planned in, so that where it lies in the world changes no digit of the search.</summary>
/// <param name="World">The scenario as it was given.</param>
/// <param name="Origin">Of the frame [m, world].</param>
/// <param name="Local">The scenario in the frame.</param>
internal sealed record CourseFrame(Scenario World, Vector2d Origin, Scenario Local)
{
    /// <summary>Coordinates keep so many decimals: fewer than a double has 100 km away, and more than the checker sees.</summary>
    private const int Decimals = 10;

    /// <summary>Whether its plans take over from a measured state.</summary>
    public bool IsResumed { get; private init; }

    /// <summary>The world's own frame, in which the phases of an earlier plan can be used again.</summary>
    public static CourseFrame Resuming(Scenario scenario) => new(scenario, default, scenario) { IsResumed = true };

    /// <summary>The frame whose origin is over the start, and level with the nearest end of a segment.</summary>
    public static CourseFrame AtStart(Scenario scenario)
    {
        var ends = scenario.Terrain.Segments.SelectMany(segment => new[] { segment.From, segment.To });
        var origin = new Vector2d(scenario.StartX, ends.MinBy(end => Math.Abs(Round(end.X - scenario.StartX))).Z);
        return new(scenario, origin, scenario with
        {
            Terrain = new(Moved(scenario.Terrain.Segments), Moved(scenario.Terrain.Ceilings)),
            StartX = 0,
            Goal = new(Round(scenario.Goal.Min - origin.X), Round(scenario.Goal.Max - origin.X)),
            Apex = scenario.Apex is { } apex ? Round(apex - origin.Z) : null,
        });

        // Rounding must not make neighbours overlap, nor leave a segment with no width.
        IEnumerable<Segment> Moved(IEnumerable<Segment> segments)
        {
            double past = double.NegativeInfinity;
            foreach (var segment in segments)
            {
                var from = new Vector2d(Math.Max(past, Round(segment.From.X - origin.X)), Round(segment.From.Z - origin.Z));
                var to = new Vector2d(Round(segment.To.X - origin.X), Round(segment.To.Z - origin.Z));
                if (to.X > from.X)
                {
                    past = to.X;
                    yield return segment with { From = from, To = to };
                }
            }
        }
    }

    public Phase ToWorld(Phase phase)
    {
        if (Origin == default)
        {
            return phase;
        }

        var body = phase.Body with { X = phase.Body.X + Origin.X, Z = phase.Body.Z + Origin.Z };
        return new(phase.Duration, body, Moved(phase.Back), Moved(phase.Front));

        LegMotion Moved(LegMotion leg) => leg is Planted planted ? planted with { Foot = planted.Foot + Origin } : leg;
    }

    /// <summary>Adding zero turns a minus zero into a plain one.</summary>
    private static double Round(double value) => Math.Round(value, Decimals) + 0.0;
}
