using Jerboa.Planning.Routes;

namespace Jerboa.Planning.Diagnosis;

/// <summary>An estimate of where the midpoint of the feet can get in one jump: the region under the envelope's flights.</summary>
internal sealed class ReachOutline
{
    private const int Columns = 120;

    /// <summary>The pushes lean to each side by up to so many degrees.</summary>
    private const int MostLean = 80;

    /// <summary>Rounding of a height [m], and of a speed [m/s].</summary>
    private const double OnFloor = 1e-6, Still = 1e-9;

    /// <param name="context">The robot.</param>
    /// <param name="arcs">Its envelope.</param>
    /// <param name="from">The take-off site.</param>
    /// <param name="floor">The height [m] at which the outline ends.</param>
    public ReachOutline(JumpContext context, ArcEstimator arcs, Site from, double floor)
    {
        var leans = Enumerable.Range(-MostLean, 2 * MostLean + 1);
        Stroke[] strokes = [.. leans.Select(degrees => arcs.Envelope.Toward(degrees * Math.PI / 180))];
        double depth = from.Middle.Z - floor;
        double span = arcs.Range + strokes.Max(stroke => stroke.Speed) * Math.Sqrt(2 * depth / Robot.Gravity);
        Vector2d[] all =
        [
            .. Enumerable.Range(-Columns, 2 * Columns + 1).Select(i => span * i / Columns)
                .Select(x => from.Middle + new Vector2d(x, Math.Max(-depth, strokes.Max(stroke => Height(stroke, x))))),
        ];
        int first = Math.Max(0, Array.FindIndex(all, Aloft) - 1);
        Points = all[first..Math.Clamp(Array.FindLastIndex(all, Aloft) + 2, first + 2, all.Length)];

        bool Aloft(Vector2d point) => point.Z > floor + OnFloor;

        // The body leans into both stances, so the feet travel farther than it does.
        double Height(Stroke stroke, double x)
        {
            var velocity = stroke.Speed * new Vector2d(0, 1).Rotated(stroke.Direction + from.GroundPitch);
            bool isUpright = Math.Abs(velocity.X) <= Still;
            if (isUpright && Math.Abs(x) >= context.Length)
            {
                return -depth;
            }

            double time = isUpright ? velocity.Z / Robot.Gravity : (x - 2 * stroke.Release.X) / velocity.X;
            return time < 0 ? -depth : stroke.Release.Z - context.StandingHeight + (velocity.Z - Robot.Gravity * time / 2) * time;
        }
    }

    /// <summary>From left to right [m, world].</summary>
    public Vector2d[] Points { get; }

    /// <summary>Distance [m] from a point to the region.</summary>
    public double Beyond(Vector2d point)
    {
        var pieces = Points.Zip(Points.Skip(1), (left, right) => new Segment(left, right)).ToList();
        return pieces.Any(piece => piece.From.X <= point.X && point.X <= piece.To.X && point.Z <= piece.PointAt(point.X).Z)
            ? 0
            : pieces.Min(piece => piece.Distance(point));
    }
}
