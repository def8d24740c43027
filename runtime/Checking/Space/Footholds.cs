namespace Jerboa.Checking;

/// <summary>
/// The ground under one planted foot, for one phase. At every instant it touches a foothold that has the stated normal. It may
/// roll from one onto the next, and then keeps to the least friction of all that it touches in the phase.
/// </summary>
/// <param name="robot">The robot.</param>
/// <param name="ground">The terrain.</param>
/// <param name="part">The limb.</param>
/// <param name="normal">The one that the plan states.</param>
/// <param name="origin">What positions are measured from [m, world].</param>
internal sealed class Footholds(Robot robot, Landscape ground, Part part, Xyz normal, Xyz origin)
{
    /// <summary>
    /// An angle between two normals counts as the gap that it opens over this length [m]. The cone then tilts by a tenth of the
    /// friction's tolerance at most.
    /// </summary>
    private const double Lever = 1;

    private static readonly double Tolerance = RuleTerms.ToleranceOf(Rule.Foothold);

    private double friction = double.PositiveInfinity;

    /// <summary>The least so far. Off the footholds the plan has failed, and the robot's own will do.</summary>
    public double Friction => double.IsFinite(friction) ? friction : robot.Friction;

    /// <summary>Takes the point where the foot touches [m, from the origin], over a stretch on which the rule is open.</summary>
    public void Check(ref Stretch stretch, in SeriesXyz contact)
    {
        var (room, doubtful) = Search(contact, Tolerance, stretch);
        if (room.Upper < -Tolerance)
        {
            (room, _) = Search(contact, robot.BodyLength, stretch);
        }

        // Halving tells whether the foot comes onto more slippery ground, until its whole path is within the tolerance.
        bool isLong = contact.X.Spread + contact.Y.Spread > Tolerance;
        if (doubtful < friction && isLong && !Drift.MustTake(stretch))
        {
            return;
        }

        stretch.Settle(Rule.Foothold, part, room);
        if (!stretch.IsOpen(Rule.Foothold, part))
        {
            friction = Math.Min(friction, doubtful);
        }
    }

    /// <summary>
    /// The room on the footholds within a reach [m], and the least friction of those that the foot may touch. That of one which
    /// it surely touches is recorded.
    /// </summary>
    private (Room Room, double Doubtful) Search(in SeriesXyz contact, double reach, in Stretch stretch)
    {
        double most = double.PositiveInfinity, halfway = double.PositiveInfinity, doubtful = double.PositiveInfinity;
        Band x = contact.X.Band + origin.X, y = contact.Y.Band + origin.Y;
        int examined = 0;
        foreach (var platform in ground.Within(new(x.Min - reach, x.Max + reach), new(y.Min - reach, y.Max + reach)))
        {
            examined++;
            if (platform.Foothold)
            {
                var miss = MissOf(platform, contact);
                double own = platform.Friction ?? robot.Friction;
                (most, halfway) = (Math.Min(most, miss.Most), Math.Min(halfway, miss.Halfway));
                doubtful = miss.Least <= Tolerance ? Math.Min(doubtful, own) : doubtful;
                friction = miss.Halfway + contact.Error <= Tolerance ? Math.Min(friction, own) : friction;
            }
        }

        stretch.Ledger.Spend(examined / SolidPlatforms.PlatformsPerStretch);
        return (new(-most, contact.Error - halfway, stretch.Time.Middle), doubtful);
    }

    /// <summary>The most by which the point is off the platform's plane or past a wall, or the normals differ.</summary>
    private Miss MissOf(Platform platform, in SeriesXyz contact)
    {
        var corners = platform.Corners;
        double tilt = Lever * (platform.Normal - normal).Length;
        var over = contact.Along(platform.Normal) - (corners[0] - origin).Dot(platform.Normal);
        var miss = new Miss(tilt, tilt, tilt).Or(over).Or(-over);
        for (int i = 0; i < corners.Length; i++)
        {
            var outward = Prism.Outward(corners, i);
            miss = miss.Or(contact.Along(outward) - (corners[i] - origin).Dot(outward));
        }

        // Just past both walls of a sharp corner can be far from it, but not without leaving the bounding box.
        Series x = contact.X + origin.X, y = contact.Y + origin.Y;
        return miss.Or(x - platform.AlongX.Max).Or(platform.AlongX.Min - x).Or(y - platform.AlongY.Max).Or(platform.AlongY.Min - y);
    }

    /// <summary>Bounds on a distance [m] over a stretch, and about what it is halfway.</summary>
    private readonly record struct Miss(double Least, double Halfway, double Most)
    {
        /// <summary>The greater of this and another.</summary>
        public Miss Or(in Series other)
        {
            var band = other.Band;
            return new(Math.Max(Least, band.Min), Math.Max(Halfway, other.Halfway), Math.Max(Most, band.Max));
        }
    }
}
