namespace Jerboa;

/// <summary>
/// The ground in a corridor, seen from the side, in the frame of the corridor's line. It is a foothold where the feet's tracks
/// are on footholds at one height, and nothing in the corridor is higher. Elsewhere it is the highest that the corridor holds.
/// </summary>
/// <remarks>
/// The line is cut wherever an edge of a platform ends, enters a track, or passes another edge in y or in z. Between two cuts all
/// changes linearly, so the cross-section at the middle tells what the ground is.
/// </remarks>
internal sealed class CorridorProfile(Landscape ground, Placement line, Corridor corridor)
{
    /// <summary>Heights [m] nearer than this are one, as in <see cref="Landscape.AreLevel"/>.</summary>
    private const double Flush = 1e-6;

    /// <summary>From left to right, with collinear neighbours merged.</summary>
    public List<Segment> Segments()
    {
        Edge[] edges = [.. ground.Platforms.SelectMany(EdgesOf).OrderBy(edge => edge.From.X)];
        List<Edge> crossed = [];
        List<Segment> segments = [];
        int next = 0;
        foreach (var slab in Slabs(edges.SelectMany(edge => new[] { edge.From.X, edge.To.X })))
        {
            for (; next < edges.Length && edges[next].From.X < slab.Middle; next++)
            {
                crossed.Add(edges[next]);
            }

            crossed.RemoveAll(edge => edge.To.X < slab.Middle);
            foreach (var piece in crossed.Count > 0 ? Slabs(Cuts(crossed, slab)) : [])
            {
                Append(segments, SegmentOver(piece, crossed));
            }
        }

        return segments;
    }

    /// <summary>The ranges between neighbouring cuts, where those too near for a segment count as one.</summary>
    private static IEnumerable<Interval> Slabs(IEnumerable<double> cuts)
    {
        double[] sorted = [.. cuts.Order()];
        for (int from = 0, to = 1; to < sorted.Length; to++)
        {
            if (sorted[to] - sorted[from] >= TerrainFile.NarrowestSegment)
            {
                yield return new(sorted[from], sorted[to]);
                from = to;
            }
        }
    }

    private static void Append(List<Segment> segments, Segment next)
    {
        if (segments is [.., var last] && (last.Foothold, last.Friction) == (next.Foothold, next.Friction)
            && last with { To = next.To } is var both && next.From.X - last.To.X < TerrainFile.NarrowestSegment
            && both.Distance(last.To) < Flush && both.Distance(next.From) < Flush)
        {
            segments[^1] = both;
        }
        else
        {
            segments.Add(next);
        }
    }

    /// <summary>The part of a convex outline with side y at most a bound (Sutherland and Hodgman).</summary>
    private static List<Xyz> Clipped(List<Xyz> outline, int side, double bound)
    {
        List<Xyz> kept = [];
        foreach (var (i, from) in outline.Index())
        {
            var to = outline[(i + 1) % outline.Count];
            double before = side * from.Y - bound, after = side * to.Y - bound;
            if (before <= 0)
            {
                kept.Add(from);
            }

            if (before * after < 0)
            {
                kept.Add(from + before / (before - after) * (to - from));
            }
        }

        return kept;
    }

    private IEnumerable<Edge> EdgesOf(Platform platform)
    {
        List<Xyz> outline = [.. platform.Corners.ToArray().Select(line.ToLocal)];
        outline = Clipped(Clipped(outline, 1, corridor.HalfWidth), -1, corridor.HalfWidth);
        return outline.Select((from, i) => (From: from, To: outline[(i + 1) % outline.Count]))
            .Where(ends => ends.From.X != ends.To.X)
            .Select(ends => ends.From.X < ends.To.X ? new Edge(platform, ends.From, ends.To) : new(platform, ends.To, ends.From));
    }

    private List<double> Cuts(List<Edge> edges, Interval slab)
    {
        List<double> cuts = [slab.Min, slab.Max];
        foreach (var (i, edge) in edges.Index())
        {
            Xyz near = edge.At(slab.Min), far = edge.At(slab.Max);
            foreach (var track in corridor.Tracks)
            {
                AddRoot(near.Y - track.Min, far.Y - track.Min);
                AddRoot(near.Y - track.Max, far.Y - track.Max);
            }

            foreach (var other in edges.Take(i))
            {
                Xyz before = near - other.At(slab.Min), after = far - other.At(slab.Max);
                AddRoot(before.Y, after.Y);
                AddRoot(before.Z, after.Z);
            }
        }

        return cuts;

        void AddRoot(double before, double after)
        {
            double x = slab.Min + before / (before - after) * slab.Width;
            if (Math.Abs(before - after) > Terrain.Seam && Math.Min(x - slab.Min, slab.Max - x) >= TerrainFile.NarrowestSegment)
            {
                cuts.Add(x);
            }
        }
    }

    private Segment SegmentOver(Interval slab, List<Edge> edges)
    {
        var top = edges.MaxBy(edge => edge.At(slab.Middle).Z);
        var cover = new Segment(new(slab.Min, top.At(slab.Min).Z), new(slab.Max, top.At(slab.Max).Z), Foothold: false);
        if (UnderTracks(slab.Middle, edges) is not { } under || !IsLevelWith(cover.From) || !IsLevelWith(cover.To))
        {
            return cover;
        }

        double friction = under.Min(part => part.Platform.Friction ?? corridor.Friction);
        return new(Mean(slab.Min), Mean(slab.Max))
        {
            Friction = under.Exists(part => part.Platform.Friction is not null) ? friction : null,
        };

        bool IsLevelWith(Vector2d highest) => highest.Z - Math.Max(Flush, ground.Tolerance) <= under.Min(part =>
            Math.Min(Height(part, highest.X, part.Across.Min), Height(part, highest.X, part.Across.Max)));

        Vector2d Mean(double x) => new(
            x, under.Sum(part => part.Across.Width * Height(part, x, part.Across.Middle)) / under.Sum(part => part.Across.Width));
    }

    /// <summary>The ground of each part of the tracks at x; null if some part has none, or none to stand on.</summary>
    private List<Strip>? UnderTracks(double x, List<Edge> edges)
    {
        Strip[] strips =
        [
            .. from edge in edges
               group edge.At(x).Y by edge.Platform into sides
               select new Strip(sides.Key, new(sides.Min(), sides.Max())),
        ];
        List<Strip> under = [];
        foreach (var track in corridor.Tracks)
        {
            foreach (var part in Slabs([track.Min, track.Max, .. edges.Select(edge => track.Clamp(edge.At(x).Y))]))
            {
                var stacked = Array.FindAll(strips, strip => strip.Across.Contains(part.Middle));
                if (stacked.Length == 0)
                {
                    return null;
                }

                // A patch that is drawn at the height of a floor counts too.
                double highest = stacked.Max(strip => Height(strip, x, part.Middle)) - Terrain.Seam;
                under.AddRange(
                    from strip in stacked where Height(strip, x, part.Middle) >= highest select strip with { Across = part });
            }
        }

        return under.TrueForAll(part => part.Platform.Foothold) ? under : null;
    }

    private double Height(Strip strip, double x, double y)
    {
        var place = line.ToWorld(new(x, y, 0));
        return strip.Platform.HeightAt(place.X, place.Y);
    }

    /// <summary>A range of y that a platform takes up in a cross-section.</summary>
    private readonly record struct Strip(Platform Platform, Interval Across);

    /// <summary>Of a platform's part in the corridor, toward +x.</summary>
    private readonly record struct Edge(Platform Platform, Xyz From, Xyz To)
    {
        public Xyz At(double x) => From + Math.Clamp((x - From.X) / (To.X - From.X), 0, 1) * (To - From);
    }
}
