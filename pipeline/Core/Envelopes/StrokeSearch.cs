namespace Jerboa.Pipeline.Envelopes;

/// <summary>
/// Finds the fastest straight push from rest in a direction, with a level torso and no net moment: v^2 = 2 integral of a ds,
/// where a is the largest acceleration that both legs' force polytopes allow, and v is capped by the joint speeds.
/// </summary>
internal static class StrokeSearch
{
    private const int Lines = 12;
    private const int Steps = 161;

    /// <summary>Keeps rounding from choosing between equal strokes.</summary>
    private const double Faster = 1 + 1e-6;

    /// <summary>From the vertical [rad]: every 5 degrees up to 80 on both sides.</summary>
    public static IReadOnlyList<double> Directions { get; } = [.. Enumerable.Range(-16, 33).Select(step => step * Math.PI / 36)];

    public static Stroke Best(Robot robot, double direction)
    {
        var standing = new Pose(0, robot.LegLength.Middle, 0);
        (Stroke best, double bestOffset, double spacing) =
            (new(direction, 0, standing, standing), 0, robot.LegLength.Max / Lines);
        for (int line = -Lines; line <= Lines; line++)
        {
            Try(line * spacing);
        }

        // Closing in on the best line keeps the envelope steady when the robot changes a little.
        for (int level = 0; level < 5; level++)
        {
            (double centre, spacing) = (bestOffset, spacing / 2);
            Try(centre - spacing);
            Try(centre + spacing);
        }

        return best;

        void Try(double offset)
        {
            var stroke = Along(robot, direction, offset);
            (best, bestOffset) = stroke.Speed > Faster * best.Speed ? (stroke, offset) : (best, bestOffset);
        }
    }

    /// <summary>The best push on the line that passes the midpoint of the feet at an offset [m].</summary>
    private static Stroke Along(Robot robot, double direction, double offset)
    {
        var along = new Vector2d(Math.Sin(direction), Math.Cos(direction));
        double reach = robot.LegLength.Max, step = 2 * reach / Steps;
        (Stroke best, Pose? crouch, double speed) = (default, null, 0);
        for (int i = 0; i <= Steps; i++)
        {
            var place = offset * new Vector2d(along.Z, -along.X) + (i * step - reach) * along;
            var pose = new Pose(place.X, place.Z, 0);
            if (Limits(robot, pose, along) is not var (acceleration, topSpeed))
            {
                (crouch, speed) = (null, 0);
            }
            else if (crouch is null)
            {
                crouch = Math.Abs(pose.X) < 0.4 * robot.BodyLength ? pose : null;
            }
            else
            {
                speed = Math.Min(topSpeed, Math.Sqrt(speed * speed + 2 * acceleration * step));
                best = speed > Faster * best.Speed ? new(direction, speed, crouch.Value, pose) : best;
            }
        }

        return best;
    }

    /// <summary>The largest acceleration [m/s^2] and speed [m/s] along a unit vector; null where there is no such push.</summary>
    private static (double Acceleration, double Speed)? Limits(Robot robot, Pose pose, Vector2d along)
    {
        if (pose.Z < robot.BodyRadius || !robot.LegLength.Contains(pose.Position.Length))
        {
            return null;
        }

        // Each limit reads A acceleration + B squeeze <= D.
        var limits = new List<Halfspace>(12);
        double speed = double.PositiveInfinity;
        foreach (var (leg, side) in (ReadOnlySpan<(Leg, double)>)[(Leg.Back, -1), (Leg.Front, 1)])
        {
            var points = robot.Points(leg, pose, robot.Angles(leg, pose, new(side * robot.BodyLength / 2, 0)));
            if (points.Knee.Z < 0)
            {
                return null;
            }

            var rates = points.JointRates(along);
            speed =
                Math.Min(speed, Math.Min(robot.MaxSpeed.Hip / Math.Abs(rates.Hip), robot.MaxSpeed.Knee / Math.Abs(rates.Knee)));
            Vector2d driven = Share(robot.Mass * along), squeezed = new(side, 0), resting = Share(new(0, robot.Weight));
            foreach (double sign in (ReadOnlySpan<double>)[-1, 1])
            {
                Add(force => sign * force.X - robot.Friction * force.Z, 0);
                Add(force => sign * points.Torque(force).Hip, robot.TorqueLimit.Hip);
                Add(force => sign * points.Torque(force).Knee, robot.TorqueLimit.Knee);
            }

            Vector2d Share(Vector2d total) => 0.5 * total - new Vector2d(0, side * pose.Position.Wedge(total) / robot.BodyLength);
            void Add(Func<Vector2d, double> of, double limit) =>
                limits.Add(new(of(driven), of(squeezed), 0, limit - of(resting)));
        }

        return LargestAcceleration(limits) is { } acceleration && speed > 0 ? (acceleration, speed) : null;
    }

    /// <summary>Fourier-Motzkin elimination of the squeeze.</summary>
    private static double? LargestAcceleration(List<Halfspace> limits)
    {
        (double least, double most) = (0, double.PositiveInfinity);
        var lowers = limits.FindAll(limit => limit.B < 0);
        foreach (var upper in limits.FindAll(limit => limit.B >= 0))
        {
            foreach (var lower in lowers)
            {
                double slope = lower.A * upper.B - upper.A * lower.B, bound = lower.D * upper.B - upper.D * lower.B;
                (least, most) = slope < 0
                    ? (Math.Max(least, bound / slope), most)
                    : (least, slope > 0 ? Math.Min(most, bound / slope) : most);
            }
        }

        return least <= most && double.IsFinite(most) ? most : null;
    }
}
