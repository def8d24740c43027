namespace Jerboa.Checking;

/// <summary>The terrain near a phase in space, and the room between it and a moving capsule.</summary>
/// <param name="ground">The terrain.</param>
/// <param name="horizon">Ground that is farther [m] counts as being this far.</param>
internal sealed class SolidPlatforms(Landscape ground, double horizon)
{
    /// <summary>Examining this many platforms counts as one stretch of work.</summary>
    public const int PlatformsPerStretch = 64;

    private Xyz origin;

    /// <summary>No ground that the phase comes near is higher [m, from the origin].</summary>
    private double summit;

    /// <summary>Takes the ground that is near a box [m, world], which holds the robot for a whole phase.</summary>
    public void Load(Xyz phaseOrigin, Interval x, Interval y)
    {
        (origin, summit) = (phaseOrigin, double.NegativeInfinity);
        foreach (var platform in ground.Within(Widened(x, 0, horizon), Widened(y, 0, horizon)))
        {
            summit = Math.Max(summit, platform.Top - origin.Z);
        }
    }

    /// <summary>The room [m] under a rule, for a capsule whose position is from the origin.</summary>
    public Room Clearance(in Stretch stretch, Rule rule, in SweptRod rod)
    {
        // Distances here are from the capsule's axis. A platform that is at least enough away needs no closer look.
        double farthest = horizon + rod.Radius, overAll = Math.Min(rod.Z.Min - summit, farthest);
        double enough = Math.Min(stretch.Ledger.Enough(rule) + rod.Radius + Terrain.Seam, farthest);
        var (lower, upper) = overAll >= enough ? (overAll, farthest) : Distance(rod, enough, stretch.Ledger);
        return new(Math.Max(lower, overAll) - rod.Radius, Math.Min(upper, farthest) - rod.Radius, stretch.Time.Middle);
    }

    private static Interval Widened(Interval range, double shift, double margin) =>
        new(range.Min + shift - margin, range.Max + shift + margin);

    /// <summary>A lower bound over the stretch, and an upper bound halfway through it.</summary>
    private (double Lower, double Upper) Distance(in SweptRod rod, double enough, Ledger ledger)
    {
        if (!double.IsFinite(rod.X.Width + rod.Y.Width + rod.Z.Width))
        {
            return (double.NaN, double.PositiveInfinity);
        }

        // A thin shape in the very seam between two platforms would be inside neither, so for it they overlap.
        double rim = Math.Max(SolidGround.Sliver - rod.Radius, 0), reach = Math.Max(enough, 0) + SolidGround.Sliver;
        Interval x = Widened(rod.X, origin.X, rim), y = Widened(rod.Y, origin.Y, rim);
        double lower = reach, upper = double.PositiveInfinity, bottom = rod.Z.Min + origin.Z - rim;
        int work = 0;
        foreach (var platform in ground.Within(Widened(x, 0, reach), Widened(y, 0, reach)))
        {
            work++;
            var prism = new Prism(platform, origin, rim);
            double gap = BoxGap(bottom - platform.Top, SweptRod.Gap(x, platform.AlongX), SweptRod.Gap(y, platform.AlongY));
            if (gap < enough)
            {
                gap = Math.Max(gap, rod.Least(platform.Normal) - prism.Shadow(platform.Normal));
            }

            if (gap < enough)
            {
                var (axis, halfway) = prism.BestAxis(rod.Halfway);
                gap = Math.Max(gap, rod.Least(axis) - prism.Shadow(axis));
                upper = Math.Min(upper, halfway + rod.Error);
                work += PlatformsPerStretch / platform.Corners.Length;
            }

            lower = Math.Min(lower, gap);
            if (lower < enough && upper >= enough)
            {
                // The stretch is too long, and will be halved whatever the other platforms show.
                lower = double.NegativeInfinity;
                break;
            }
        }

        ledger.Spend(work / PlatformsPerStretch);
        return (lower, upper);
    }

    /// <summary>The distance between two boxes, from their gaps along three axes.</summary>
    private static double BoxGap(double a, double b, double c)
    {
        double widest = Math.Max(a, Math.Max(b, c));
        return widest > 0 ? new Xyz(Math.Max(a, 0), Math.Max(b, 0), Math.Max(c, 0)).Length : widest;
    }
}
