namespace Jerboa.Planning.Diagnosis;

/// <summary>
/// Bounds that hold for every motion of the model, running starts and any gait included, and so prove a task impossible.
/// Along one axis, m v^2 / 2 is at most the largest force of both legs times the span in which a foot can be on the ground.
/// They are several times the robot's real reach.
/// </summary>
internal static class PhysicalBound
{
    /// <summary>The proof in words, or null when the bounds allow the task.</summary>
    public static string? Proof(Robot robot, Scenario scenario)
    {
        // The inertia of a leg with mass, and an impact, can give more force than its motors do.
        if (!robot.Model.IsMassless)
        {
            return null;
        }

        double reach = robot.BodyLength / 2 + robot.LegLength.Max, push = 2 * LargestFootForce(robot) / robot.Weight;
        if (push < 1)
        {
            return FormattableString.Invariant($"both legs together give at most {100 * push:0}% of the robot's weight");
        }

        var terrain = scenario.Terrain;
        var footholds = terrain.Segments.Where(segment => segment.Foothold).ToList();
        double bottom = footholds.Min(Low);
        double top = FootholdsAround(new(scenario.StartX, scenario.StartX)).Max(segment => segment.Top);
        foreach (var segment in footholds.OrderBy(Low).TakeWhile(segment => Low(segment) <= Highest()))
        {
            top = Math.Max(top, segment.Top);
        }

        // The centre of mass has to cross this range of x.
        double nearEnd = scenario.Goal.Clamp(scenario.StartX);
        var way = new Interval(Math.Min(scenario.StartX, nearEnd) + reach, Math.Max(scenario.StartX, nearEnd) - reach);
        if (FootholdsAround(scenario.Goal).All(segment => Low(segment) > Highest())
            || (way.Width >= 0 && terrain.Between(way.Min, way.Max).ToArray().Any(segment => Low(segment) > Highest())))
        {
            return FormattableString.Invariant($"the torque limits keep every part of the robot below z = {Highest():0.0} m");
        }

        double longestFlight = 2 * Math.Sqrt(2 * (Highest() - bottom + reach) / Robot.Gravity);
        var gaps = footholds.Zip(footholds.Skip(1))
            .Where(pair => pair.First.To.X >= way.Min - 2 * reach && pair.Second.From.X <= way.Max + 2 * reach);
        foreach (var (left, right) in gaps)
        {
            double ground = nearEnd > scenario.StartX ? left.To.X - footholds[0].From.X : footholds[^1].To.X - right.From.X;
            double runway = 2 * reach + ground;
            double widest = 2 * reach + Math.Sqrt(2 * push * Robot.Gravity * runway) * longestFlight;
            if (right.From.X - left.To.X > widest)
            {
                return FormattableString.Invariant($"the torque limits allow no flight over more than {widest:0.0} m");
            }
        }

        return null;

        IEnumerable<Segment> FootholdsAround(Interval x) =>
            footholds.Where(segment => segment.To.X >= x.Min - reach && segment.From.X <= x.Max + reach);

        double Highest() => top + 2 * reach + (push - 1) * (top - bottom + 2 * reach);
        static double Low(Segment segment) => Math.Min(segment.From.Z, segment.To.Z);
    }

    /// <summary>
    /// |f| &lt;= (knee torque x leg length + hip torque x shank) / (thigh x shank x sin knee) [N], over the leg's range.
    /// </summary>
    public static double LargestFootForce(Robot robot)
    {
        const int Pieces = 64;
        double largest = 0;
        for (int i = 0; i < Pieces; i++)
        {
            double shorter = robot.LegLength.Min + robot.LegLength.Width * i / Pieces;
            double longer = shorter + robot.LegLength.Width / Pieces;
            double sine = Math.Min(Math.Sin(robot.KneeBend(shorter)), Math.Sin(robot.KneeBend(longer)));
            double torque = robot.TorqueLimit.Knee * longer / robot.ShankLength + robot.TorqueLimit.Hip;
            largest = Math.Max(largest, torque / (robot.ThighLength * sine));
        }

        return largest;
    }
}
