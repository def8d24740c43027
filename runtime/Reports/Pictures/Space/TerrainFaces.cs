namespace Jerboa.Reports;

/// <summary>The part of a landscape that a view shows, as faces: tops, the walls that have air before them, and marks.</summary>
internal sealed class TerrainFaces
{
    // In leg lengths: how far walls reach under the lowest top, the width of a rim, and how often a wall is probed for air.
    private const double Depth = 0.35, RimWidth = 0.012, Probe = 0.05;

    // How far from a wall it is probed [m]: well beyond the rounding of a seam.
    private const double Beside = 1e-4;

    // However long a wall, it is probed no more often.
    private const int MostProbes = 400;

    // The light comes from high up, and a little from one side so that no two walls of a box look alike.
    private static readonly Xyz Light = new Xyz(0.25, -0.45, 1).Unit();

    // Red, green and blue: of the lowest and the highest ground, of what is no foothold, of a friction of its own, of the goal.
    private static readonly Xyz Low = new(236, 231, 221), High = new(214, 198, 166), Forbidden = new(236, 178, 170);
    private static readonly Xyz OwnFriction = new(186, 222, 240), Goal = new(134, 220, 160);

    private readonly List<Face> faces = [];
    private readonly double legLength;
    private readonly Interval heights;

    /// <param name="space">The terrain and the goal.</param>
    /// <param name="x">What is shown of it [m].</param>
    /// <param name="y">The same along y.</param>
    /// <param name="legLength">The scale of the details [m].</param>
    public TerrainFaces(ScenarioSpace space, Interval x, Interval y, double legLength)
    {
        this.legLength = legLength;
        Platforms =
        [
            .. from platform in space.Ground.Platforms
               let corners = Face.Within(platform.Corners.ToArray(), Box(x, y))
               where corners.Length > 0
               select new Platform(corners) { Foothold = platform.Foothold, Friction = platform.Friction },
        ];
        if (Platforms.Length == 0)
        {
            return;
        }

        heights = new(Platforms.Min(each => each.Corners.ToArray().Min(corner => corner.Z)), Platforms.Max(each => each.Top));
        faces.AddRange(Platforms.Select(each => new Face(each.Corners.ToArray(), each.Normal, Lit(TintOf(each), each.Normal))));
        if (space.Goal.X.Width > 0 && (space.Goal.Y ?? y).Width > 0)
        {
            Mark(Box(space.Goal.X, space.Goal.Y ?? y), platform => platform.Foothold ? Lit(Goal, platform.Normal) : null);
        }

        var shown = new Landscape(Platforms);
        foreach (var platform in Platforms)
        {
            foreach (var (from, to) in Face.Edges(platform.Corners.ToArray()))
            {
                AddWalls(shown, platform, from, to);
            }
        }
    }

    /// <summary>Cut to the view.</summary>
    public Platform[] Platforms { get; }

    /// <summary>The corners of all that is solid [m, world].</summary>
    public IEnumerable<Xyz> Corners => faces.SelectMany(face => face.Corners);

    /// <summary>Paints what is within a convex outline, seen from above, on each platform that a paint is given for.</summary>
    public void Mark(Xyz[] outline, Func<Platform, string?> paintOn) => faces.AddRange(
        from platform in Platforms
        let paint = paintOn(platform)
        where paint is not null
        let corners = Face.Within(platform.Corners.ToArray(), outline)
        where corners.Length > 0
        select new Face(corners, platform.Normal, paint) { IsMark = true });

    public FaceTree? ToTree() => FaceTree.Of(faces);

    private static Xyz[] Box(Interval x, Interval y) =>
        Platform.Rectangle(new(x.Middle, y.Middle, 0), x.Width, y.Width, Basis.World);

    /// <summary>Lambert's law, with so much ambient light that a wall in the shade keeps two thirds of its tint.</summary>
    private static string Lit(Xyz tint, Xyz normal)
    {
        const double Ambient = 0.78;
        var (red, green, blue) = (Ambient + (1 - Ambient) * normal.Dot(Light) / Light.Z) * tint;
        return $"#{Level(red):x2}{Level(green):x2}{Level(blue):x2}";

        static int Level(double value) => (int)Math.Min(value, byte.MaxValue);
    }

    private Xyz TintOf(Platform platform) => platform switch
    {
        { Foothold: false } => Forbidden,
        { Friction: not null } => OwnFriction,
        _ => Low + (platform.Top - heights.Min) / Math.Max(heights.Width, legLength) * (High - Low),
    };

    /// <summary>A wall and a rim for each stretch of an edge that has lower ground, or none, beside it.</summary>
    private void AddWalls(Landscape ground, Platform platform, Xyz from, Xyz to)
    {
        var outward = Face.Outward(from, to);
        int count = (int)Math.Clamp(Math.Ceiling((to - from).Length / (Probe * legLength)), 1, MostProbes);
        double[] drops = [.. Enumerable.Range(0, count).Select(probe => DropAt(At(probe + 0.5) + Beside * outward))];
        for (int first = 0, last; first < count; first = last + 1)
        {
            last = Array.FindIndex(drops, first, drop => drop <= Face.Flat) is >= 0 and var end ? end : count;
            if (last > first)
            {
                // It runs on to the next probes, and as much deeper, since the air may begin anywhere before them.
                AddWall(platform, At(first - 0.5), At(last + 0.5), drops[first..last].Max());
            }
        }

        Xyz At(double probes) => from + Math.Clamp(probes / count, 0, 1) * (to - from);

        double DropAt(Xyz beside) => platform.HeightAt(beside.X, beside.Y) - ground.HeightAt(beside.X, beside.Y);
    }

    private void AddWall(Platform platform, Xyz start, Xyz end, double drop)
    {
        const double RimShade = 0.75;
        Xyz outward = Face.Outward(start, end), tint = TintOf(platform), rim = RimWidth * legLength * outward;
        double bottom = Math.Max(heights.Min - Depth * legLength, Math.Min(start.Z, end.Z) - drop - Probe * legLength);
        faces.Add(new([end, start, start with { Z = bottom }, end with { Z = bottom }], outward, Lit(tint, outward)));
        if (drop > rim.Length && Face.Within(platform.Corners.ToArray(), [start, end, end - rim, start - rim]) is [_, ..] corners)
        {
            faces.Add(new(corners, platform.Normal, Lit(RimShade * tint, platform.Normal)) { IsMark = true });
        }
    }
}
