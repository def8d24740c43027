namespace Jerboa.Support;

/// <summary>
/// A valid jump of a robot with a body, with no planner: curves fitted to the model's exact motion through a crouch, a push, a
/// flight, a touch-down on both feet and a landing.
/// </summary>
internal sealed record BodyHop(Robot Robot)
{
    public const int Crouch = 0, Push = 1, Flight = 2, Landing = 3;

    private const int Degree = 30;

    public static BodyHop Go2 { get; } = new(Robot.Load(Checkout.RobotFile("go2")));

    /// <summary>The point of the ground at the start [m].</summary>
    public Vector2d Origin { get; init; }

    /// <summary>The pitch of the ground [rad].</summary>
    public double Slope { get; init; }

    /// <summary>The torso's at take-off, in units of the root of gravity times standing length.</summary>
    public Vector2d Velocity { get; init; } = new(0.2, 0.9);

    private PlanarModel Model => Robot.Model;

    private Vector2d Normal => new Vector2d(0, 1).Rotated(Slope);

    private Vector2d Tangent => new Vector2d(1, 0).Rotated(Slope);

    private double Height => Robot.StandingLength;

    /// <summary>The pendulum time of a standing leg [s].</summary>
    private double Beat => Math.Sqrt(Height / Robot.Gravity);

    /// <summary>The polynomial through a function's values at Chebyshev's nodes on s in [0, 1].</summary>
    public static Bezier Fit(Func<double, double> function)
    {
        double[] angles = [.. Enumerable.Range(0, Degree + 1).Select(node => Math.PI * (node + 0.5) / (Degree + 1))];
        double[] values = [.. angles.Select(angle => function((1 + Math.Cos(angle)) / 2))];
        double mean = values.Average();
        Bezier line = new(-1, 1), before = new(1.0), term = line, sum = new(0.0);
        for (int k = 1; k <= Degree; k++)
        {
            sum += 2 * angles.Zip(values, (angle, value) => (value - mean) * Math.Cos(k * angle)).Average() * term;
            (before, term) = (term, 2 * (line * term) - before);
        }

        return sum + mean;
    }

    public Plan Plan()
    {
        var standing = new Planar(Origin + (Height + Model.FootRadius) * Normal, Slope);
        Planar low = standing + new Planar(-0.1 * Height, -0.3 * Height, 0.05), high = standing + new Planar(0, 0.05 * Height, 0);
        var launch = new Planar(Height / Beat * Velocity, 0);
        double push = 0.9 * Beat / Velocity.Z;
        List<Phase> phases = [Stance(3 * Beat, [standing, standing, standing, low, low, low], Standing(standing))];
        phases.Add(Stance(push, [low, low, low, high - push / 4 * launch, high], End(phases[^1]).Posture));
        phases.Add(Fly(End(phases[^1])));
        phases.Add(Land(End(phases[^1])));
        var (start, end) = (new Multibody(Model, Standing(standing)), new Multibody(Model, End(phases[^1]).Posture));
        double goal = (end[Leg.Back].Foot.X + end[Leg.Front].Foot.X) / 2;
        return new()
        {
            Robot = Robot,
            Scenario = new()
            {
                Terrain = new([new(Origin - 10 * Height * Tangent, Origin + 10 * Height * Tangent)]),
                StartX = (start[Leg.Back].Foot.X + start[Leg.Front].Foot.X) / 2,
                Goal = new(goal - 0.05, goal + 0.05),
            },
            ArtifactHash = "",
            Formulation = Formulation.Full,
            Trajectory = new(Robot, phases),
            Verified = true,
        };
    }

    /// <summary>The double stance along the torso's control points from a posture, with no squeeze between the feet.</summary>
    public Phase Stance(double duration, Planar[] points, Coordinates start)
    {
        var path = new BodyPath(Curve(point => point.X), Curve(point => point.Z), Curve(point => point.Pitch));
        var unloaded = new Phase(duration, path, Rolled(Leg.Back), Rolled(Leg.Front));
        var motion = new PhaseMotion(Model, unloaded);
        return unloaded with { Back = Loaded(Leg.Back), Front = Loaded(Leg.Front) };

        Bezier Curve(Func<Planar, double> part) => new([.. points.Select(part)]);

        Planted Rolled(Leg leg)
        {
            var contact = new Multibody(Model, start).Touching(leg, Normal).Foot;
            var rolling = new Rolling(contact, Normal, start.Torso.Pitch + start[leg].Hip + start[leg].Knee);
            HipKnee Angles(double s) => rolling.Angles(Model, leg, path.At(s));
            return new(contact, new(0.0), new(0.0)) { Joints = new(Fit(s => Angles(s).Hip), Fit(s => Angles(s).Knee)) };
        }

        Planted Loaded(Leg leg) => (Planted)unloaded[leg] with
        {
            ForceX = Fit(s => Force(motion.At(s), leg).X),
            ForceZ = Fit(s => Force(motion.At(s), leg).Z),
        };
    }

    private Coordinates Standing(Planar torso) => new(torso, Model[Leg.Back].Standing, Model[Leg.Front].Standing);

    private Movement End(Phase phase) => new PhaseMotion(Model, phase).At(1);

    private Vector2d Force(Movement movement, Leg leg)
    {
        var body = new Multibody(Model, movement.Posture);
        var wrench = body.InverseDynamics(movement.Rates, movement.Accelerations).Torso;
        Vector2d back = body.Touching(Leg.Back, Normal).Foot, front = body.Touching(Leg.Front, Normal).Foot;
        double moment = wrench.Pitch - (0.5 * (back + front) - movement.Posture.Torso.Linear).Wedge(wrench.Linear);
        return 0.5 * wrench.Linear - leg.Sign() * moment / (front - back).Length * Normal;
    }

    /// <summary>The legs tuck, and end where both feet touch. That depends on the pitch, which depends on the legs.</summary>
    private Phase Fly(Movement start)
    {
        var body = new Multibody(Model, start.Posture);
        var momentum = body.CentroidalMomentum(start.Rates);
        double duration = 2 * momentum.Linear.Dot(Normal) / Model.Mass / (Robot.Gravity * Normal.Z);
        var last = start.Posture;
        for (int round = 0; ; round++)
        {
            var phase = Fly(start, last, duration);
            var end = new Multibody(Model, End(phase).Posture);
            double miss = 0;
            foreach (var leg in Legs.Both)
            {
                double over = (end.Touching(leg, Normal).Foot - Origin).Dot(Normal);
                last = last.With(leg, Robot.Angles(leg, phase.Body.At(1), end[leg].Foot - over * Normal));
                miss = Math.Max(miss, Math.Abs(over));
            }

            if (miss < 1e-8 || round == 50)
            {
                return phase;
            }
        }
    }

    private Phase Fly(Movement start, Coordinates last, double duration)
    {
        var body = new Multibody(Model, start.Posture);
        var momentum = body.CentroidalMomentum(start.Rates);
        var pinned = new Phase(duration, new(new(0.0), new(0.0), new(0.0)), Tuck(Leg.Back), Tuck(Leg.Front));
        var legs = new PhaseMotion(Model, pinned);
        var pitch = Fit(PitchRate).Integral(duration, start.Posture.Torso.Pitch);
        return pinned with { Body = new(Fit(s => Hips(s).X), Fit(s => Hips(s).Z), pitch) };

        Swinging Tuck(Leg leg)
        {
            HipKnee first = start.Posture[leg], second = first.Plus(start.Rates[leg], duration / 6);
            var tucked = Robot.Angles(leg, default, Model[leg].HipAt - new Vector2d(0, 0.8 * Height));
            HipKnee[] points = [first, second, tucked, tucked, tucked, last[leg], last[leg]];
            return new(new([.. points.Select(point => point.Hip)]), new([.. points.Select(point => point.Knee)]));
        }

        double PitchRate(double s)
        {
            var (posture, rates, _) = legs.At(s);
            var now = new Multibody(Model, posture);
            return (momentum.Pitch - now.CentroidalMomentum(rates).Pitch) / now.CentroidalMomentum(Coordinates.Unit(2)).Pitch;
        }

        Vector2d Hips(double s)
        {
            double time = s * duration, fall = Robot.Gravity * time * time / 2;
            var centre = body.CentreOfMass + time / Model.Mass * momentum.Linear - new Vector2d(0, fall);
            return centre - new Multibody(Model, legs.At(s).Posture).CentreOfMass.Rotated(pitch.At(s));
        }
    }

    private Phase Land(Movement end)
    {
        var (rates, impulses) = TouchDown(end);
        double duration = 1.2 * Beat;
        Planar first = end.Posture.Torso, rest = first + duration / 3 * rates.Torso;
        var phase = Stance(duration, [first, first + duration / 4 * rates.Torso, rest, rest, rest], end.Posture);
        return phase with
        {
            Back = (Planted)phase.Back with { Impulse = new(impulses[0], impulses[1]) },
            Front = (Planted)phase.Front with { Impulse = new(impulses[2], impulses[3]) },
        };
    }

    /// <summary>The impulses that stop both feet, J M^-1 J^T impulses = -J v, and the rates after them.</summary>
    private (Coordinates Rates, double[] Impulses) TouchDown(Movement end)
    {
        var body = new Multibody(Model, end.Posture);
        Vector2d[] axes = [new(1, 0), new(0, 1)];
        double[][] rows = [.. from leg in Enum.GetValues<Leg>()
                              from axis in axes
                              select Values(body.Load(leg, body.Touching(leg, Normal).Foot, axis))];
        double[][] steps = [.. rows.Select(Step)];
        double[] rates = Values(end.Rates), impulses = [.. rows.Select(row => -Dense.Dot(row, rates))];
        Dense.Solve([.. rows.SelectMany(row => steps.Select(step => Dense.Dot(row, step)))], impulses);
        for (int i = 0; i < impulses.Length; i++)
        {
            Dense.Add(rates, impulses[i], steps[i]);
        }

        return (Coordinates.Of(rates), impulses);

        static double[] Values(Coordinates values) => [.. Enumerable.Range(0, Coordinates.Count).Select(i => values[i])];

        double[] Step(double[] load)
        {
            double[] mass = new double[Coordinates.Count * Coordinates.Count], step = [.. load];
            body.MassMatrix(mass);
            Dense.Solve(mass, step);
            return step;
        }
    }
}
