namespace Jerboa.Reports;

/// <summary>A site from above, with x to the right and y up, drawn as SVG in pixels from its top left corner.</summary>
internal sealed class MapView
{
    /// <summary>The room for the terrain, and beside and under it for the rulers [px]. A caption needs all that width.</summary>
    private const double MostWidth = 600, MostHeight = 420, Left = 64, Bottom = 28, Margin = 24;

    /// <summary>The least room between ticks, and that of a platform with a label [px].</summary>
    private const double TickPixels = 50, LabelPixels = 56;

    private readonly Site site;
    private readonly Interval x, y;

    public MapView(Site site, FaceTree? tree)
    {
        this.site = site;
        var (_, start, goal) = site.Space;
        var nearest = goal.Nearest(start);
        Xyz[] shown = [.. site.Terrain.Corners, .. site.Path, start.ToWorld(default), nearest.ToWorld(default)];
        x = Site.Range(shown, axis: 0).Widened(site.Robot.BodyLength / 4);
        y = Site.Range(shown, axis: 1).Widened(site.Robot.BodyLength / 4);
        Scale = Math.Min(MostWidth / x.Width, MostHeight / y.Width);
        x = x.Widened((MostWidth / Scale - x.Width) / 2);

        // From so far up, the eye is over every top and sees no wall.
        var eye = new Xyz(x.Middle, y.Middle, Limits.Coordinate * Limits.Coordinate);
        DrawRulers();
        FaceMarkup.Add(Drawing, FaceTree.SeenFrom(tree, eye).Where(face => face.Normal.Z > 0), Pixel);
        DrawHeights();
        DrawGoal(goal);
        DrawLine(site.Path, "path");
        DrawArrow(start, "start");
        DrawLabel(start.ToWorld(default), "start", "label", down: Math.Sin(start.Yaw) < 0 ? -0.7 : 1.4);
        foreach (var (foot, at) in site.Footholds)
        {
            string leg = foot < 2 ? "front" : "back";
            double radius = Scale * site.FootprintRadius;
            Drawing.Add($"<circle class=\"footprint {leg}\" cx=\"{Pixel(at).X}\" cy=\"{Pixel(at).Z}\" r=\"{radius}\"/>");
        }
    }

    public Markup Drawing { get; } = new();

    /// <summary>Pixels to a metre.</summary>
    public double Scale { get; }

    public SvgFile ToFile() => new(Drawing, Left + Scale * x.Width + Margin, Margin + Scale * y.Width + Bottom);

    public Vector2d Pixel(Xyz point) => new(Left + Scale * (point.X - x.Min), Margin + Scale * (y.Max - point.Y));

    private void DrawLine(IEnumerable<Xyz> points, string style) =>
        Drawing.Add($"<polyline class=\"{style}\" points=\"{FaceMarkup.Points(points, Pixel)}\"/>");

    /// <summary>Text centred on a point, moved down by some lines.</summary>
    private void DrawLabel(Xyz at, string text, string style, double down) =>
        Drawing.Add($"<text class=\"{style}\" x=\"{Pixel(at).X}\" y=\"{Pixel(at).Z}\" dy=\"{down}em\">{text}</text>");

    /// <summary>Half a body long, along a heading.</summary>
    private void DrawArrow(Placement from, string style)
    {
        Xyz[] arrow = [default, new(1, 0, 0), new(0.75, 0.15, 0), new(1, 0, 0), new(0.75, -0.15, 0)];
        DrawLine(arrow.Select(point => from.ToWorld(site.Robot.BodyLength / 2 * point)), $"arrow {style}");
    }

    private void DrawGoal(GoalArea goal)
    {
        Interval along = Shown(goal.X, x), across = Shown(goal.Y ?? y, y);
        var middle = new Xyz(along.Middle, across.Middle, 0);
        var corners = Platform.Rectangle(middle, along.Width, across.Width, Basis.World);
        DrawLine([.. corners, corners[0]], "goal-area");
        DrawLabel(middle with { Y = across.Max }, "goal", "label reached", down: goal.Y is null ? 1.2 : -0.4);
        if (goal.Yaw is { } headings)
        {
            DrawArrow(new(middle.X, middle.Y, headings.Middle), "goal-heading");
        }

        static Interval Shown(Interval range, Interval view) => new(view.Clamp(range.Min), view.Clamp(range.Max));
    }

    /// <summary>The height of each large platform, near its corner at the lower left.</summary>
    private void DrawHeights()
    {
        foreach (var platform in site.Terrain.Platforms)
        {
            var corners = platform.Corners.ToArray();
            var middle = 1.0 / corners.Length * corners.Aggregate((sum, each) => sum + each);
            var corner = corners.MinBy(each => each.X + each.Y);
            if (-2 * Scale * platform.Wall(middle).Distance < LabelPixels)
            {
                continue;
            }

            var at = corner + LabelPixels / 2 / Scale * (middle - corner).Unit();
            if (site.Space.Ground.HeightAt(at.X, at.Y) < at.Z + Face.Flat)
            {
                DrawLabel(at, FormattableString.Invariant($"z {Math.Round(at.Z, 2) + 0.0:0.##}"), "label height", down: 0.3);
            }
        }
    }

    private void DrawRulers()
    {
        double step = Scene.RoundStep(TickPixels / Scale);
        foreach (double at in Ticks(x))
        {
            DrawLine([new(at, y.Min, 0), new(at, y.Max, 0)], "graticule");
            DrawLabel(new(at, y.Min, 0), Metres(at), "label", down: 1.3);
        }

        foreach (double at in Ticks(y))
        {
            DrawLine([new(x.Min, at, 0), new(x.Max, at, 0)], "graticule");
            DrawLabel(new(x.Min - Left / 2 / Scale, at, 0), Metres(at), "label", down: 0.3);
        }

        static string Metres(double at) => FormattableString.Invariant($"{at + 0.0:0.###} m");

        IEnumerable<double> Ticks(Interval range) => Enumerable.Range(0, (int)(range.Width / step) + 1)
            .Select(tick => (Math.Ceiling(range.Min / step) + tick) * step).Where(range.Contains);
    }
}
