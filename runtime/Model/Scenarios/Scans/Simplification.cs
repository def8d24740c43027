namespace Jerboa;

/// <summary>
/// Scanned points as segments. A foothold runs from the first point of a straight piece to its last, or on to a bend. An edge
/// lies anywhere between two points, so that stretch is covered: it is no foothold, and is solid up to its higher side.
/// </summary>
internal sealed class Simplification
{
    /// <summary>The least noise allowed for [m], so that even an exact curve gives pieces that a foot can roll on.</summary>
    public const double LeastNoise = 5e-4;

    /// <summary>The most noise allowed for [m]. Anything rougher is the ground itself, unless no part is smoother.</summary>
    public const double MostNoise = 0.01;

    /// <summary>A tolerance is rounded up to this [m], with at least as much to spare.</summary>
    private const double Rounding = 2e-4;

    /// <summary>Decimals of a metre that a tolerance keeps, so that it prints short.</summary>
    private const int Decimals = 6;

    private readonly Vector2d[] points;
    private readonly Partition partition;
    private readonly List<Segment> segments = [];
    private double largestMiss;

    /// <param name="points">From left to right [m], with no two of ground at one x. A z of NaN is no ground.</param>
    public Simplification(Vector2d[] points)
    {
        this.points = points;
        Noise = ScanNoise.Of(points);
        partition = new(points, Math.Clamp(Noise, LeastNoise, Math.Max(MostNoise, ScanNoise.OfSmoothest(points))));
        var edges = new BlurredEdges(points, partition.Limit);
        for (int first = 0, past; first < points.Length; first = past + 1)
        {
            past = first;
            while (past < points.Length && Scan.IsGround(points[past]))
            {
                past++;
            }

            if (past > first)
            {
                AddUnbroken(edges.Sharpened(partition.Cut(first, past - 1)));
            }
        }
    }

    /// <summary>The standard deviation of the heights [m].</summary>
    public double Noise { get; }

    /// <summary>See <see cref="Scan.Tolerance"/>.</summary>
    public double Tolerance => ToleranceFor(largestMiss);

    public IReadOnlyList<Segment> Segments => segments;

    /// <summary>The tolerance to state for a largest miss [m].</summary>
    public static double ToleranceFor(double miss) => Math.Round(Rounding * (Math.Ceiling(miss / Rounding) + 1), Decimals);

    private void AddUnbroken(List<ScanPiece> pieces)
    {
        var start = FirstOf(pieces[0]);
        Cover(start with { X = points[Math.Max(0, pieces[0].First - 1)].X }, start);
        for (int i = 0; i + 1 < pieces.Count; i++)
        {
            var bend = Bend(pieces[i], pieces[i + 1]);
            Vector2d end = bend ?? LastOf(pieces[i]), next = bend ?? FirstOf(pieces[i + 1]);
            AddFoothold(pieces[i], start, end);
            Cover(end, next);
            start = next;
        }

        var last = LastOf(pieces[^1]);
        AddFoothold(pieces[^1], start, last);
        Cover(last, last with { X = points[Math.Min(points.Length - 1, pieces[^1].Last + 1)].X });
    }

    private Vector2d FirstOf(ScanPiece piece) => piece.PointAt(points[piece.First].X);

    private Vector2d LastOf(ScanPiece piece) => piece.PointAt(points[piece.Last].X);

    /// <summary>Where the lines of two pieces cross, if the points agree that the ground only bends there.</summary>
    private Vector2d? Bend(ScanPiece left, ScanPiece right)
    {
        double x = left.Centre.X + (right.PointAt(left.Centre.X).Z - left.Centre.Z) / (left.Slope - right.Slope);
        if (left.Count == 1 || right.Count == 1 || !(left.Centre.X < x && x < right.Centre.X))
        {
            return null;
        }

        var bend = left.PointAt(x);
        double miss = 0;
        for (int i = left.First; i < right.Last; i++)
        {
            Vector2d point = points[i], next = points[i + 1];
            miss = Math.Max(miss, (point.X < x ? left : right).Miss(point));
            if (point.X <= x && x < next.X)
            {
                miss = Math.Max(miss, left.Miss(new Segment(point, next).PointAt(x)));
            }
        }

        if (miss > partition.Limit)
        {
            return null;
        }

        largestMiss = Math.Max(largestMiss, miss);
        return bend;
    }

    private void AddFoothold(ScanPiece piece, Vector2d from, Vector2d to)
    {
        if (piece.Count == 1)
        {
            return;
        }

        foreach (var point in points.AsSpan(piece.First, piece.Count))
        {
            largestMiss = Math.Max(largestMiss, piece.Miss(point));
        }

        Add(new(from, to));
    }

    private void Cover(Vector2d left, Vector2d right)
    {
        double top = Math.Max(left.Z, right.Z);
        Add(new(left with { Z = top }, right with { Z = top }, Foothold: false));
    }

    private void Add(Segment segment)
    {
        if (segment.To.X - segment.From.X >= TerrainFile.NarrowestSegment)
        {
            segments.Add(segment);
        }
    }
}
