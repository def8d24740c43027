namespace Jerboa.Planning.Paper;

/// <summary>Cuts a stance where the cells' gait changes, and shares its wrench between the feet.</summary>
internal static class StancePhases
{
    /// <summary>Added to the load on the feet, in weights, so that its share is defined when they bear none.</summary>
    private const double FaintLoad = 1e-9;

    /// <param name="robot">The robot.</param>
    /// <param name="duration">Of the whole stance [s].</param>
    /// <param name="body">The path through it.</param>
    /// <param name="feet">Where each foot stands when it is down.</param>
    /// <param name="modes">The mode at each of the evenly spaced nodes.</param>
    public static IEnumerable<Phase> Of(Robot robot, double duration, BodyPath body, Feet feet, StanceMode[] modes)
    {
        double start = 0;
        for (int node = 0, last = modes.Length - 1; node <= last; node++)
        {
            if (node < last && modes[node] == modes[node + 1])
            {
                continue;
            }

            double end = node == last ? 1 : Change(robot, body, feet, modes, node);
            var part = new BodyPath(body.X.Slice(start, end), body.Z.Slice(start, end), body.Pitch.Slice(start, end));
            double time = (end - start) * duration;
            yield return modes[node] switch
            {
                StanceMode.Back => OnOne(robot, time, part, feet, Leg.Back),
                StanceMode.Front => OnOne(robot, time, part, feet, Leg.Front),
                _ => OnBoth(robot, time, part, feet),
            };
            start = end;
        }
    }

    /// <summary>
    /// The s after a node at which the gait changes. Both feet stay down for as long as they reach (assumption 3).
    /// </summary>
    private static double Change(Robot robot, BodyPath body, Feet feet, StanceMode[] modes, int node)
    {
        double early = node / (modes.Length - 1.0), late = (node + 1) / (modes.Length - 1.0);
        if (modes[node] != StanceMode.Both && modes[node + 1] != StanceMode.Both)
        {
            return (early + late) / 2;
        }

        const int Halvings = 10;
        bool liftsOff = modes[node] == StanceMode.Both;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double s = (early + late) / 2;
            bool bothReach = Reaches(Leg.Back, s) && Reaches(Leg.Front, s);
            if (bothReach == liftsOff)
            {
                early = s;
            }
            else
            {
                late = s;
            }
        }

        return (early + late) / 2;

        bool Reaches(Leg leg, double s) => robot.LegLength.Contains((feet[leg] - robot.HipPosition(leg, body.At(s))).Length);
    }

    private static Phase OnOne(Robot robot, double duration, BodyPath body, Feet feet, Leg down)
    {
        var acceleration = body.Derivative(duration).Derivative(duration);
        var planted = new Planted(feet[down], robot.Mass * acceleration.X, robot.Mass * (acceleration.Z + Robot.Gravity));
        return down == Leg.Back
            ? new(duration, body, planted, PrescribedSwing.Waiting(robot, Leg.Front, body, feet.Front))
            : new(duration, body, PrescribedSwing.Waiting(robot, Leg.Back, body, feet.Back), planted);
    }

    /// <summary>
    /// The squeeze curve passes through the best squeeze at the Chebyshev points, by Newton's divided differences.
    /// </summary>
    private static Phase OnBoth(Robot robot, double duration, BodyPath body, Feet feet)
    {
        const int Degree = 10;
        var even = Phase.DoubleStance(robot, duration, body, feet.Back, feet.Front, new(0));
        double[] points = new double[Degree + 1], differences = new double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
        {
            points[i] = (1 - Math.Cos(Math.PI * i / Degree)) / 2;
            differences[i] = Squeeze(robot, even, feet, points[i]);
            for (int j = 0; j < i; j++)
            {
                differences[i] = (differences[i] - differences[j]) / (points[i] - points[j]);
            }
        }

        var squeeze = new Bezier(differences[Degree]);
        for (int i = Degree - 1; i >= 0; i--)
        {
            squeeze = squeeze * new Bezier(-points[i], 1 - points[i]) + differences[i];
        }

        return Phase.DoubleStance(robot, duration, body, feet.Back, feet.Front, squeeze);
    }

    /// <summary>
    /// The squeeze [N] at s that loads both feet's friction alike, moved as far as the torque limits need. Unlike the
    /// pseudoinverse's, it meets every limit whenever some split does.
    /// </summary>
    private static double Squeeze(Robot robot, Phase even, Feet feet, double s)
    {
        Vector2d along = (feet.Front - feet.Back) / robot.BodyLength, normal = new(-along.Z, along.X);
        Vector2d back = Force(Leg.Back), front = Force(Leg.Front);
        double backLoad = Math.Max(back.Dot(normal), 0), frontLoad = Math.Max(front.Dot(normal), 0);
        double alike = front.Dot(along) * (frontLoad - backLoad) / (frontLoad + backLoad + FaintLoad * robot.Weight);
        var allowed = Allowed(Leg.Back, back, -along).Overlap(Allowed(Leg.Front, front, along));
        return allowed.Width >= 0 ? allowed.Clamp(alike) : alike;

        Vector2d Force(Leg leg) => new(((Planted)even[leg]).ForceX.At(s), ((Planted)even[leg]).ForceZ.At(s));

        Interval Allowed(Leg leg, Vector2d force, Vector2d direction)
        {
            var pose = even.Body.At(s);
            var points = robot.Points(leg, pose, robot.Angles(leg, pose, feet[leg]));
            HipKnee torque = points.Torque(force), rate = points.Torque(direction);
            return Keeping(torque.Hip, rate.Hip, robot.TorqueLimit.Hip)
                .Overlap(Keeping(torque.Knee, rate.Knee, robot.TorqueLimit.Knee));
        }

        static Interval Keeping(double value, double rate, double limit) =>
            new Interval(-limit - value, limit - value).Times(1 / rate);
    }
}
