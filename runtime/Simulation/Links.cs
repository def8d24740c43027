using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>Names and collision tests of links.</summary>
internal static class Links
{
    /// <summary>The share of the shank, at its lower end, that counts as the foot.</summary>
    public const double FootShare = 0.08;

    private static readonly string[] Collisions =
        Array.ConvertAll(
            ["torso", "back thigh", "back shank", "front thigh", "front shank"], name => $"the {name} hit the terrain");

    public static string Collision(Link link) => Collisions[(int)link];

    /// <summary>The first link that touches the terrain, if any does.</summary>
    public static Link? Touching(Robot robot, Terrain terrain, PerLeg<LegPoints> legs)
    {
        if (Touches(terrain, legs.Back.Hip, legs.Front.Hip, robot.BodyRadius))
        {
            return Link.Torso;
        }

        foreach (var leg in Legs.Both)
        {
            var (hip, knee, foot) = legs[leg];
            if (Touches(terrain, hip, knee, 0))
            {
                return leg == Leg.Back ? Link.BackThigh : Link.FrontThigh;
            }

            if (Touches(terrain, knee, foot + FootShare * (knee - foot), 0))
            {
                return leg == Leg.Back ? Link.BackShank : Link.FrontShank;
            }
        }

        return null;
    }

    /// <summary>A capsule meets the ground with one of its ends, or else at or under a corner.</summary>
    private static bool Touches(Terrain terrain, Vector2d a, Vector2d b, double radius)
    {
        if (terrain.Nearest(a, 2 * radius + 1e-6).Distance <= radius || terrain.Nearest(b, 2 * radius + 1e-6).Distance <= radius)
        {
            return true;
        }

        var axis = a.X < b.X ? new Segment(a, b) : new Segment(b, a);
        foreach (var segment in terrain.Between(axis.From.X - radius, axis.To.X + radius))
        {
            foreach (var corner in (ReadOnlySpan<Vector2d>)[segment.From, segment.To])
            {
                if (axis.Distance(corner) <= radius
                    || (axis.From.X < corner.X && corner.X < axis.To.X && axis.PointAt(corner.X).Z < corner.Z))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
