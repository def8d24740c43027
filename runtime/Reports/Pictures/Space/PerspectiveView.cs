namespace Jerboa.Reports;

/// <summary>A plan in space in perspective, drawn as SVG in pixels from its top left corner.</summary>
internal sealed class PerspectiveView
{
    /// <summary>The room round the drawing, and the width of a link's outline [px].</summary>
    private const double Margin = 20, Outline = 1.1;

    /// <summary>A shadow's half length and half width [body lengths].</summary>
    private const double ShadowLength = 0.8, ShadowWidth = 0.42;

    private const string ShadowPaint = "#1c243016";

    private readonly Markup drawing = new();
    private readonly SpatialModel model;
    private readonly LinkDrawing[] links;
    private readonly Camera camera;
    private readonly List<Face> faces;

    /// <summary>What is shown [m, as the camera projects], and the pixels to such a metre.</summary>
    private readonly Interval across, up;
    private readonly double scale;
    private int masks;

    /// <summary>Draws some instants of the robot, each with its shadow, within a size [px].</summary>
    public PerspectiveView(Site site, (Sample Pose, double Opacity)[] poses, double maxWidth, double maxHeight)
    {
        model = SpatialModel.Of(site.Robot);
        links = LinkDrawing.Of(model);
        var postures = Array.ConvertAll(poses, each => (Posture: each.Pose.Spatial!.Value.Posture(each.Pose.Pose), each.Opacity));
        foreach (var (posture, _) in postures)
        {
            CastShadow(site, posture);
        }

        var tree = site.Terrain.ToTree();
        camera = site.Viewpoint(tree);
        faces = FaceTree.SeenFrom(tree, camera.Eye);
        var rods = postures.SelectMany(each => links.SelectMany(link => link.Place(model, each.Posture)));
        Vector2d[] shown = [.. site.Terrain.Corners.Concat(site.Path).Select(camera.Project), .. rods.SelectMany(Bounds)];
        across = new(shown.Min(point => point.X), shown.Max(point => point.X));
        up = new(shown.Min(point => point.Z), shown.Max(point => point.Z));
        scale = Math.Min((maxWidth - 2 * Margin) / across.Width, (maxHeight - 2 * Margin) / up.Width);

        FaceMarkup.Add(drawing, faces, Pixel);
        foreach (var (posture, opacity) in postures.OrderBy(each => camera.Magnification(each.Posture.Position)))
        {
            DrawRobot(posture, opacity);
        }

        var inSight = MaskFor(site.Path, face => Array.Exists(site.Path, point => face.Covers(point, camera.Eye)));
        drawing.Add($"<polyline class=\"path over\"{inSight} points=\"{FaceMarkup.Points(site.Path, Pixel)}\"/>");
    }

    public SvgFile ToFile() => new(drawing, scale * across.Width + 2 * Margin, scale * up.Width + 2 * Margin);

    private static void CastShadow(Site site, in SpatialCoordinates posture)
    {
        double length = site.Robot.BodyLength;
        var under = new Placement(posture.Position.X, posture.Position.Y, posture.Angles.Heading);
        var position = posture.Position;
        var outline = Site.Oval(under, ShadowLength * length, ShadowWidth * length);
        site.Terrain.Mark(outline, platform => platform.Over(position) > 0 ? ShadowPaint : null);
    }

    private Vector2d Pixel(Xyz point)
    {
        var (x, z) = camera.Project(point);
        return new(Margin + scale * (x - across.Min), Margin + scale * (up.Max - z));
    }

    /// <summary>Two opposite corners of a square round each end, as the camera projects them.</summary>
    private IEnumerable<Vector2d> Bounds(Rod rod) =>
        from end in (Xyz[])[rod.From, rod.To]
        from side in (double[])[-1, 1]
        select camera.Project(end) + side * camera.Magnification(end) * new Vector2d(rod.Radius, rod.Radius);

    /// <summary>First the far legs from their feet up, then the torso, then the near legs from their hips down.</summary>
    private void DrawRobot(SpatialCoordinates posture, double opacity)
    {
        int nearSide = Math.Sign(Basis.Of(posture.Angles).Y.Dot(camera.Eye - posture.Position));
        var ordered = from link in links
                      let rods = link.Place(model, posture)
                      let layer = link.Foot is { } foot ? nearSide * model.Limbs[foot].Side : 0
                      orderby layer, camera.Magnification(HipOf(link.Foot ?? 0)), layer * link.Joint
                      select (link.Style, rods);
        drawing.Add($"<g class=\"robot\" opacity=\"{opacity}\">");
        foreach (var (style, rods) in ordered)
        {
            DrawLink(style, rods);
        }

        drawing.Add($"</g>");

        Xyz HipOf(int foot) => posture.Position + Basis.Of(posture.Angles).Apply(model.Limbs[foot].Hip);
    }

    /// <summary>All of its capsules are drawn darker and wider first, which leaves one outline round them.</summary>
    private void DrawLink(string style, Rod[] rods)
    {
        Xyz[] ends = [.. rods.SelectMany(rod => (Xyz[])[rod.From, rod.To])];
        drawing.Add($"<g class=\"solid {style}\"{MaskFor(ends, face => face.Hides(ends, camera.Eye))}>");
        foreach (var (layer, wider) in ((string, double)[])[("edge", 2 * Outline), ("skin", 0)])
        {
            foreach (var rod in rods)
            {
                double width = 2 * scale * camera.Magnification(rod.At(0.5)) * rod.Radius + wider;
                var points = FaceMarkup.Points([rod.From, rod.To], Pixel);
                drawing.Add($"<polyline class=\"{layer}\" stroke-width=\"{width}\" points=\"{points}\"/>");
            }
        }

        drawing.Add($"</g>");
    }

    /// <summary>Draws a mask of the faces that hide something near some points. Returns the attribute that applies it.</summary>
    private Markup MaskFor(Xyz[] points, Func<Face, bool> hides)
    {
        // The thickest capsule reaches this far from its axis [px].
        double room = scale * links.Max(link => link.Rods.Max(rod => rod.Radius));
        var box = BoxOf(points);
        var hiding = faces.FindAll(face => !face.IsMark && BoxOf(face.Corners).GapTo(box) < room && hides(face));
        if (hiding.Count == 0)
        {
            return new();
        }

        var (_, width, height) = ToFile();
        drawing.Add($"<mask id=\"behind{++masks}\" maskUnits=\"userSpaceOnUse\">");
        drawing.Add($"<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>");
        FaceMarkup.Add(drawing, hiding.Select(face => face with { Paint = "#000000" }), Pixel);
        drawing.Add($"</mask>");
        return new Markup().Add($" mask=\"url(#behind{masks})\"");
    }

    private Extent BoxOf(Xyz[] points) =>
        points.Select(Pixel).Select(pixel => Extent.Around(pixel, pixel, 0)).Aggregate((box, next) => box.Union(next));
}
