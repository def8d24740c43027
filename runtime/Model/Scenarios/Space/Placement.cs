namespace Jerboa;

/// <summary>A place on the map [m] with a heading about +z [rad], and the frame that it gives. Heights are the world's.</summary>
internal readonly record struct Placement(double X, double Y, double Yaw)
{
    /// <summary>A direction of the frame, along the world's axes.</summary>
    public Xyz Turn(Xyz local) => Basis.World.AboutZ(Yaw).Apply(local);

    public Xyz ToWorld(Xyz local) => new Xyz(X, Y, 0) + Turn(local);

    public Xyz ToLocal(Xyz point) => Basis.World.AboutZ(Yaw).Local(point - new Xyz(X, Y, 0));

    /// <summary>Seen from above [m].</summary>
    public double DistanceTo(Placement other) => double.Hypot(other.X - X, other.Y - Y);
}

/// <summary>Where the middle of the feet must end [m], and on what heading [rad]. A range that is null does not matter.</summary>
internal readonly record struct GoalArea(Interval X, Interval? Y, Interval? Yaw)
{
    /// <summary>The nearest placement in the area, with its heading within half a turn of the given one.</summary>
    public Placement Nearest(Placement from)
    {
        double turn = Yaw is { } range ? range.Clamp(Unwound(from.Yaw, range)) - Unwound(from.Yaw, range) : 0;
        return new(X.Clamp(from.X), Y?.Clamp(from.Y) ?? from.Y, from.Yaw + turn);
    }

    /// <summary>How far inside it a placement is: in place [m], and in heading [rad]. Negative outside.</summary>
    public (double Place, double Heading) RoomOf(Placement at) =>
        (Math.Min(Inside(X, at.X), Inside(Y, at.Y)), Yaw is { } range ? Inside(range, Unwound(at.Yaw, range)) : Inside(null, 0));

    public bool Contains(Placement at) => RoomOf(at) is ( >= 0, >= 0);

    /// <summary>The area less a margin on each side [m, rad], but no less than its middle.</summary>
    public GoalArea Shrunk(double place, double heading) => new(Less(X, place)!.Value, Less(Y, place), Less(Yaw, heading));

    private static double Unwound(double yaw, Interval range) => range.Middle + Math.IEEERemainder(yaw - range.Middle, Math.Tau);

    private static double Inside(Interval? range, double value) =>
        range is var (least, most) ? Math.Min(value - least, most - value) : double.PositiveInfinity;

    private static Interval? Less(Interval? range, double margin) => range is { } given
        ? new(Math.Min(given.Min + margin, given.Middle), Math.Max(given.Max - margin, given.Middle))
        : null;
}

/// <summary>A scenario in space.</summary>
/// <param name="Ground">The terrain.</param>
/// <param name="Start">The middle of the feet, and the heading.</param>
/// <param name="Goal">Where they must end.</param>
internal sealed record ScenarioSpace(Landscape Ground, Placement Start, GoalArea Goal);
