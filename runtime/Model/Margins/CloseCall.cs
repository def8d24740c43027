namespace Jerboa;

/// <summary>The instant of a motion at which one link comes nearest to one hazard.</summary>
/// <param name="Near">What, and how near.</param>
/// <param name="Phase">The index of its phase.</param>
/// <param name="Time">From the motion's start [s].</param>
internal readonly record struct CloseCall(Proximity Near, int Phase, double Time)
{
    /// <summary>In a phase of a quarter of a second, a link at 3 m/s moves about a room between two samples.</summary>
    private const int SamplesPerPhase = 24;

    /// <summary>
    /// Those of a motion that keep less than their room, the thinnest first. They come from samples, and prove nothing.
    /// </summary>
    public static CloseCall[] In(Robot robot, Terrain terrain, IEnumerable<Phase> phases)
    {
        var surroundings = new Surroundings(robot, terrain);
        Dictionary<(Link, Hazard, Link), CloseCall> closest = [];
        double start = 0;
        foreach (var (index, phase) in phases.Index())
        {
            var motion = new PhaseMotion(robot.Model, phase);
            for (int i = 0; i <= SamplesPerPhase; i++)
            {
                double s = (double)i / SamplesPerPhase;
                foreach (var near in surroundings.At(motion.At(s).Posture))
                {
                    var key = (near.Link, near.Hazard, near.Other);
                    if (near.Share < (closest.TryGetValue(key, out var known) ? known.Near.Share : 1))
                    {
                        closest[key] = new(near, index, start + s * phase.Duration);
                    }
                }
            }

            start += phase.Duration;
        }

        return [.. closest.Values.OrderBy(call => call.Near.Share)];
    }
}
