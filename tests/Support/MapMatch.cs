namespace Jerboa.Support;

/// <summary>How the ground that a map gave compares with one real platform, where that is the highest.</summary>
/// <param name="Planes">Of the footholds on it.</param>
/// <param name="Kept">The share of it that is a foothold.</param>
/// <param name="Height">The most that a foothold is off it [m].</param>
/// <param name="Tilt">The most that a foothold is turned from it [rad].</param>
internal readonly record struct MapMatch(int Planes, double Kept, double Height, double Tilt)
{
    /// <summary>Between the places that are compared [m]. It shares no multiple with a usual cell.</summary>
    private const double Spacing = 0.013;

    public static MapMatch Of(Landscape real, Platform stone, Landscape found)
    {
        var places = Places(stone).Where(at => real.At(at.X, at.Y) == stone).ToList();
        var stood = places.Select(at => (At: at, On: found.At(at.X, at.Y)!))
            .Where(place => place.On is { Foothold: true }).ToList();
        var pieces = stood.Select(place => place.On).Distinct().ToList();
        return new(
            pieces.DistinctBy(piece => pieces.Find(other => Landscape.AreLevel(piece, other))).Count(),
            (double)stood.Count / places.Count,
            stood.Select(place => Math.Abs(place.On.Over(place.At))).DefaultIfEmpty().Max(),
            pieces.Select(piece => (piece.Normal - stone.Normal).Length).DefaultIfEmpty().Max());
    }

    /// <summary>
    /// The farthest that a corner of a foothold lies outside every real platform [m]; not positive if none does.
    /// </summary>
    public static double Overhang(Landscape real, Landscape found) => found.Platforms.Where(piece => piece.Foothold)
        .SelectMany(piece => piece.Corners.ToArray()).Max(corner => real.Platforms.Min(stone => stone.Wall(corner).Distance));

    /// <summary>A grid of points on a platform.</summary>
    public static IEnumerable<Xyz> Places(Platform stone) =>
        from i in Enumerable.Range(0, (int)(stone.AlongX.Width / Spacing) + 1)
        from j in Enumerable.Range(0, (int)(stone.AlongY.Width / Spacing) + 1)
        let x = stone.AlongX.Min + i * Spacing
        let y = stone.AlongY.Min + j * Spacing
        where stone.Covers(x, y)
        select new Xyz(x, y, stone.HeightAt(x, y));
}
