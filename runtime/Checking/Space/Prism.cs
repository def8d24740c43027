namespace Jerboa.Checking;

/// <summary>
/// The solid under a platform, which has no bottom. A line piece is clear of it by at least the gap between their shadows on any
/// axis that does not point down, and by exactly the largest such gap; inside, the gap is minus the depth.
/// </summary>
/// <param name="platform">Its top.</param>
/// <param name="origin">What positions are measured from [m, world].</param>
/// <param name="rim">How far the top is widened in its own plane [m].</param>
internal readonly struct Prism(Platform platform, Xyz origin, double rim)
{
    /// <summary>The level unit vector out of the wall from a corner to the next.</summary>
    public static Xyz Outward(ReadOnlySpan<Xyz> corners, int index)
    {
        var edge = corners[(index + 1) % corners.Length] - corners[index];
        return new Xyz(edge.Y, -edge.X, 0).Unit();
    }

    /// <summary>Where its shadow on a unit axis ends [m].</summary>
    public double Shadow(Xyz axis)
    {
        double most = double.NegativeInfinity;
        foreach (var corner in platform.Corners)
        {
            most = double.MaxNative(most, (corner - origin).Dot(axis));
        }

        return rim > 0 ? most + rim * axis.Cross(platform.Normal).Length : most;
    }

    /// <summary>The axis with the largest gap to a capsule's own axis, and that gap [m].</summary>
    public (Xyz Axis, double Gap) BestAxis(in Rod rod)
    {
        // Apart, it is the top's normal or a wall's, or joins the nearest points of the piece and an edge.
        var corners = platform.Corners;
        (Xyz Axis, double Gap) best = (platform.Normal, double.NegativeInfinity);
        Try(platform.Normal, rod, ref best);
        for (int i = 0; i < corners.Length; i++)
        {
            Xyz corner = corners[i] - origin, below = corner with { Z = Math.Min(corner.Z, Math.Min(rod.From.Z, rod.To.Z)) };
            Try(Outward(corners, i), rod, ref best);
            Try(Joining(new(corner, corners[(i + 1) % corners.Length] - origin, 0), rod), rod, ref best);
            Try(Joining(new(corner, below, 0), rod), rod, ref best);
        }

        // Touching or inside, it may be square to both the piece and an edge.
        var along = rod.To - rod.From;
        for (int i = 0; i <= corners.Length && best.Gap <= SolidGround.Sliver; i++)
        {
            var square = along.Cross(i < corners.Length ? corners[(i + 1) % corners.Length] - corners[i] : new(0, 0, 1));
            Try(square, rod, ref best);
            Try(-square, rod, ref best);
        }

        return best;
    }

    private static Xyz Joining(in Rod edge, in Rod rod)
    {
        var (onEdge, onRod) = edge.NearestTo(rod);
        return rod.At(onRod) - edge.At(onEdge);
    }

    private void Try(Xyz direction, in Rod rod, ref (Xyz Axis, double Gap) best)
    {
        var notDown = direction with { Z = Math.Max(direction.Z, 0) };
        if (notDown.Length is > SolidGround.ShortestAxis and var length)
        {
            var axis = 1 / length * notDown;
            double gap = Math.Min(rod.From.Dot(axis), rod.To.Dot(axis)) - Shadow(axis);
            best = gap > best.Gap ? (axis, gap) : best;
        }
    }
}
