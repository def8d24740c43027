namespace Jerboa.Reports;

/// <summary>A side view of a part of the world, drawn as SVG in pixels from its top left corner.</summary>
internal sealed partial class Scene
{
    /// <summary>Room under the world for the ruler [px].</summary>
    private const double RulerHeight = 30;

    /// <summary>Room at each side of the points, in body lengths plus leg lengths, and under them, in leg lengths.</summary>
    private const double BodiesBeside = 0.9, LegsBeside = 0.5, LegsBelow = 0.6;

    /// <summary>The most that a body length is drawn [px].</summary>
    private const double LongestBody = 220;

    /// <summary>However small the scale, a caption must fit above and a label in the ground [px].</summary>
    private const double LeastHalfWidth = 320, LeastDepth = 32;

    /// <summary>A joint's dot has this radius, in line widths.</summary>
    private const double JointRadius = 0.3;

    /// <summary>The ruler's ticks are at least this many pixels apart, and this many body lengths.</summary>
    private const double TickPixels = 80, TickBodies = 0.8;

    /// <summary>Farther from the origin [m], the ruler's numbers are long and get twice the room.</summary>
    private const double LongNumbersFrom = 1e3;

    /// <summary>No tick is nearer to an end of the ruler [px], where its number would be cut.</summary>
    private const double RulerMargin = 25;

    private const int MostTicks = 5000;

    private readonly Robot robot;
    private readonly Interval x;
    private readonly Interval z;

    /// <summary>A view of some points [m, world] with room around them for the robot, within a size [px].</summary>
    public Scene(Robot robot, IReadOnlyCollection<Vector2d> points, double maxWidth, double maxHeight)
    {
        this.robot = robot;
        double side = BodiesBeside * robot.BodyLength + LegsBeside * robot.LegLength.Max;
        double above = 0.5 * robot.BodyLength + robot.BodyRadius, lowest = points.Min(point => point.Z);
        x = new(points.Min(point => point.X) - side, points.Max(point => point.X) + side);
        z = new(lowest - LegsBelow * robot.LegLength.Max, points.Max(point => point.Z) + above);
        Scale = Math.Min(LongestBody / robot.BodyLength, Math.Min(maxWidth / x.Width, maxHeight / z.Width));
        x = new(Math.Min(x.Min, x.Middle - LeastHalfWidth / Scale), Math.Max(x.Max, x.Middle + LeastHalfWidth / Scale));
        z = new(Math.Min(z.Min, lowest - LeastDepth / Scale), z.Max);
    }

    public Markup Drawing { get; } = new();

    /// <summary>Pixels to a metre.</summary>
    public double Scale { get; }

    public double Width => Scale * x.Width;

    public double Height => Scale * z.Width + RulerHeight;

    /// <summary>The world point at the top left corner [m].</summary>
    public Vector2d Corner => new(x.Min, z.Max);

    public void DrawLine(IEnumerable<Vector2d> points, string style, double width = 0)
    {
        Markup list = new(), weight = width > 0 ? new Markup().Add($" stroke-width=\"{width * Scale}\"") : new();
        foreach (var point in points.Select(Pixel))
        {
            list.Add($"{point.X},{point.Z}");
        }

        Drawing.Add($"<polyline class=\"{style}\"{weight} points=\"{list}\"/>");
    }

    public void DrawDot(Vector2d at, double radius, string style) =>
        Drawing.Add($"<circle class=\"{style}\" cx=\"{Pixel(at).X}\" cy=\"{Pixel(at).Z}\" r=\"{radius * Scale}\"/>");

    /// <summary>Text centred on a point [m], moved down by some lines.</summary>
    public void DrawLabel(Vector2d at, string text, string style, double down) =>
        Drawing.Add($"<text class=\"{style}\" x=\"{Pixel(at).X}\" y=\"{Pixel(at).Z}\" dy=\"{down}em\">{text}</text>");

    public void DrawRobot(Pose pose, HipKnee back, HipKnee front, double opacity)
    {
        double link = RobotDrawing.LineWidth(robot);
        var body = new Multibody(robot.Model, new(pose, back, front));
        LegPoints hind = body[Leg.Back], fore = body[Leg.Front];
        Drawing.Add($"<g class=\"robot\" opacity=\"{opacity}\">");
        DrawLine([hind.Hip, fore.Hip], "torso", 2 * link);
        foreach (var shape in RobotDrawing.Shapes(robot))
        {
            var (from, to, radius) = body.InWorld(shape);
            DrawLine([from, to], RobotDrawing.Style(shape), 2 * radius);
        }

        DrawLine([hind.Hip, hind.Knee, hind.Foot], "leg back", link);
        DrawLine([fore.Hip, fore.Knee, fore.Foot], "leg front", link);
        foreach (var joint in (Vector2d[])[hind.Hip, hind.Knee, fore.Hip, fore.Knee, pose.Position])
        {
            DrawDot(joint, JointRadius * link, "joint");
        }

        Drawing.Add($"</g>");
    }

    public SvgFile ToFile() => new(Drawing, Width, Height);

    /// <summary>The first of 2, 5 and 10 times the power of ten under a length that reaches that length.</summary>
    public static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        if (least <= 2 * power)
        {
            return 2 * power;
        }

        return least <= 5 * power ? 5 * power : 10 * power;
    }

    private Vector2d Pixel(Vector2d point) => new(Scale * (point.X - x.Min), Scale * (z.Max - point.Z));

    private void DrawRuler(Interval span, double floor)
    {
        double spacing = Math.Max(TickPixels / Scale, TickBodies * robot.BodyLength);
        double step = RoundStep(Math.Abs(x.Middle) > LongNumbersFrom ? 2 * spacing : spacing);
        double first = Math.Ceiling(span.Min / step);
        for (int tick = 0; tick < MostTicks && (first + tick) * step < span.Max; tick++)
        {
            double at = (first + tick) * step, pixel = Pixel(new(at, 0)).X;
            if (pixel > Pixel(new(span.Min, 0)).X + RulerMargin && pixel < Pixel(new(span.Max, 0)).X - RulerMargin)
            {
                Drawing.Add($"<path class=\"tick\" d=\"M{pixel} {floor}v5\"/>");
                Drawing.Add($"<text class=\"label\" x=\"{pixel}\" y=\"{floor}\" dy=\"1.4em\">{at + 0.0:0.###} m</text>");
            }
        }
    }
}
