namespace Jerboa;

/// <summary>What a robot takes up to each side of a straight line that it jumps along [m].</summary>
/// <param name="HalfWidth">Of all its shapes, with the drift.</param>
/// <param name="Tracks">The ranges of y in which its feet may come down.</param>
/// <param name="Drift">How far it may stray from the line.</param>
/// <param name="Friction">Its own coefficient, for ground that gives none.</param>
internal sealed record Corridor(double HalfWidth, Interval[] Tracks, double Drift, double Friction)
{
    /// <summary>In leg lengths: 4 cm for a Go2, as a route in space keeps from an edge.</summary>
    private const double DriftShare = 0.1;

    /// <summary>Massless legs, and those of a planar robot, are on the line.</summary>
    public static Corridor Of(Robot robot)
    {
        double drift = DriftShare * (robot.ThighLength + robot.ShankLength);
        if (robot.Body is not { } body)
        {
            return new(robot.BodyRadius + drift, [new(-drift, drift)], drift, robot.Friction);
        }

        LegModel[] legs = [body.Legs.Back, body.Legs.Front];
        double widest = legs.Max(leg => HalfWidthOf([leg.Thigh, leg.Shank, leg.Abduction?.Link], leg.FootY));
        widest = Math.Max(widest, legs.Max(leg => leg.FootY) + body.FootRadius);
        var feet = legs.SelectMany(leg => new[] { -leg.FootY, leg.FootY }).Distinct();
        return new(
            Math.Max(widest, HalfWidthOf([body.Torso], 0)) + drift,
            [.. feet.Select(y => new Interval(y - drift, y + drift))],
            drift,
            robot.Friction);
    }

    /// <summary>A shape with no range of y is taken to be round, about a given y.</summary>
    private static double HalfWidthOf(LinkModel?[] links, double y) => links.OfType<LinkModel>().SelectMany(link => link.Shapes)
        .Select(shape => double.IsFinite(shape.Across.Width) ? Math.Max(-shape.Across.Min, shape.Across.Max) : y + shape.Radius)
        .Append(0).Max();
}
