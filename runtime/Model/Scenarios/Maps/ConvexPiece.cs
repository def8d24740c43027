namespace Jerboa;

/// <summary>A convex part of one of a map's planes.</summary>
/// <param name="Corners">Counter-clockwise.</param>
/// <param name="Label">Its plane.</param>
internal sealed record ConvexPiece(MapPoint[] Corners, int Label)
{
    /// <summary>
    /// The foothold, and a rim outside each edge at which the plane's footholds end, as far as the ground may go on.
    /// </summary>
    public IEnumerable<Platform> Platforms(Segmentation planes)
    {
        var outline = Corners.Select(corner => ((double)corner.X, (double)corner.Y));
        yield return planes.Cells.Lift(outline, planes.Planes[Label], foothold: true);
        foreach (var (i, corner) in Corners.Index())
        {
            foreach (var (from, to) in OpenParts(planes, corner, Corners[(i + 1) % Corners.Length]))
            {
                // Along the edge, and so past its ends too, which covers the corners.
                double scale = Segmentation.Reach / double.Hypot(to.X - from.X, to.Y - from.Y);
                double dx = scale * (to.X - from.X), dy = scale * (to.Y - from.Y);
                (double X, double Y) first = (from.X - dx, from.Y - dy), last = (to.X + dx, to.Y + dy);
                yield return planes.Rim([last, first, (first.X + dy, first.Y - dx), (last.X + dy, last.Y - dx)], Label);
            }
        }
    }

    /// <summary>Pieces of one plane meet only along rows.</summary>
    private IEnumerable<(MapPoint From, MapPoint To)> OpenParts(Segmentation planes, MapPoint from, MapPoint to)
    {
        if (from.Y != to.Y)
        {
            yield return (from, to);
            yield break;
        }

        int step = Math.Sign(to.X - from.X), beyond = step > 0 ? from.Y - 1 : from.Y;
        for (int start = from.X, x = from.X; start != to.X + step; x += step)
        {
            if (x == to.X || planes.SquareAt(planes.Cells.At(Math.Min(x, x + step), beyond)) == Label)
            {
                if (x != start)
                {
                    yield return (new(start, from.Y), new(x, from.Y));
                }

                start = x + step;
            }
        }
    }
}
