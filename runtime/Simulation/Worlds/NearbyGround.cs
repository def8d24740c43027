namespace Jerboa.Simulation;

/// <summary>
/// The platforms that a capsule may touch. Those in one plane are one surface: where the capsule is over one of them, the edges
/// of the others are left out, so that a foot feels no seam. It allocates nothing.
/// </summary>
/// <param name="ground">The terrain.</param>
/// <param name="margin">Platforms farther than this from the capsule's surface [m] are left out.</param>
internal sealed class NearbyGround(Landscape ground, double margin)
{
    /// <summary>Three surfaces hold a ball in a corner; one more allows for a seam in a wall. The nearest are kept.</summary>
    private const int MostSurfaces = 4;

    private readonly Nearness[] found = new Nearness[MostSurfaces];
    private int count;

    /// <summary>For a capsule that is given from an origin [m, world]. The result lasts until the next call.</summary>
    public ReadOnlySpan<Nearness> Find(in Rod rod, Xyz origin)
    {
        count = 0;
        Xyz from = origin + rod.From, to = origin + rod.To;
        double reach = rod.Radius + margin, lowest = Math.Min(from.Z, to.Z) - reach;
        foreach (var platform in ground.Within(Span(from.X, to.X), Span(from.Y, to.Y)))
        {
            if (platform.Top < lowest || Math.Min(platform.Over(from), platform.Over(to)) > reach)
            {
                continue;
            }

            var nearest = platform.Nearest(from, to);
            if (nearest.Distance < 0)
            {
                // The axis is inside, and only the whole terrain knows whether the way out is through a wall.
                found[0] = ground.Nearest(new(from, to, rod.Radius), margin);
                return found.AsSpan(0, 1);
            }

            if (nearest.Distance < reach)
            {
                Keep(nearest with { Distance = nearest.Distance - rod.Radius });
            }
        }

        return found.AsSpan(0, count);

        Interval Span(double one, double other) => new(Math.Min(one, other) - reach, Math.Max(one, other) + reach);
    }

    /// <summary>Whether one is a face, in whose plane the other is no nearer.</summary>
    private static bool Hides(in Nearness one, in Nearness other) =>
        one.Normal == one.Platform!.Normal
        && one.Distance <= other.Distance + Terrain.Seam
        && Landscape.AreLevel(one.Platform, other.Platform!);

    private void Keep(in Nearness surface)
    {
        for (int i = count - 1; i >= 0; i--)
        {
            if (Hides(found[i], surface))
            {
                return;
            }

            if (Hides(surface, found[i]))
            {
                found[i] = found[--count];
            }
        }

        if (count < found.Length)
        {
            found[count++] = surface;
            return;
        }

        int farthest = 0;
        for (int i = 1; i < count; i++)
        {
            farthest = found[i].Distance > found[farthest].Distance ? i : farthest;
        }

        found[farthest] = surface.Distance < found[farthest].Distance ? surface : found[farthest];
    }
}
