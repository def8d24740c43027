namespace Jerboa.Support;

/// <summary>Seeded robots with a body.</summary>
internal static class Bodies
{
    private const double Lightest = 2, Heaviest = 80;

    /// <summary>
    /// Every robot in data/ that has a body, and variants of them up to a count, spread evenly from 2 to 80 kg.
    /// </summary>
    public static List<Robot> Family(int count, int seed)
    {
        List<Robot> shipped = [.. Checkout.RobotsWithBodies.Select(name => Robot.Load(Checkout.RobotFile(name)))];
        var (random, variants) = (new Random(seed), count - shipped.Count);
        return
        [
            .. shipped,
            .. Enumerable.Range(0, variants).Select(i =>
                Variant(shipped[i % shipped.Count], Lightest * Math.Pow(Heaviest / Lightest, i / (variants - 1.0)), random)),
        ];
    }

    /// <summary>
    /// A robot of a mass [kg], with its own size, share of mass in the legs, motors, losses, payload and friction.
    /// </summary>
    public static Robot Variant(Robot robot, double mass, Random random)
    {
        var body = robot.Body!;
        double legs = random.Between(0.7, 1.3), rotors = random.Between(0.5, 2), losses = random.Between(0.5, 2);
        double hip = random.Between(0.85, 1.2), knee = random.Between(0.85, 1.2), speed = random.Between(0.9, 1.3);
        var offCentre = new Xyz(random.Between(-0.06, 0.06) * robot.BodyLength, 0, 0);
        var varied = robot.With(body with
        {
            Torso = body.Torso with { Centre = body.Torso.Centre + offCentre },
            Legs = new(Varied(body.Legs.Back), Varied(body.Legs.Front)),
        });
        return Scaled(varied, Math.Cbrt(mass / robot.Mass) * random.Between(0.85, 1.05), mass) with
        {
            Friction = random.Between(0.6, 0.9),
        };

        LegModel Varied(LegModel leg) => leg with
        {
            Hip = Driven(leg.Hip, hip),
            Knee = Driven(leg.Knee, knee),
            Thigh = Scaled(leg.Thigh, 1, legs),
            Shank = Scaled(leg.Shank, 1, legs),
        };

        JointModel Driven(JointModel joint, double torque) =>
            new(joint.Range, Scaled(joint.Motor, torque, speed), rotors * joint.RotorInertia, losses * joint.Damping,
                losses * joint.Friction);
    }

    /// <summary>A dynamically similar robot, some times as large, of a mass [kg].</summary>
    public static Robot Scaled(Robot robot, double size, double mass)
    {
        var body = robot.Body!;
        double heavier = mass / robot.Mass, torque = heavier * size, speed = 1 / Math.Sqrt(size);
        var resized = robot with
        {
            Name = FormattableString.Invariant($"{robot.Name} x{size:0.##}, {mass:0.#} kg"),
            BodyLength = size * robot.BodyLength,
            ThighLength = size * robot.ThighLength,
            ShankLength = size * robot.ShankLength,
            LegLength = new(size * robot.LegLength.Min, size * robot.LegLength.Max),
        };
        return resized.With(
            new(Scaled(body.Torso, size, heavier), new(Leg(body.Legs.Back), Leg(body.Legs.Front)), body.Sides,
                size * body.FootRadius));

        LegModel Leg(LegModel leg) => leg with
        {
            Hip = Joint(leg.Hip),
            Knee = Joint(leg.Knee),
            Thigh = Scaled(leg.Thigh, size, heavier),
            Shank = Scaled(leg.Shank, size, heavier),
            FootOffset = size * leg.FootOffset,
            FootY = size * leg.FootY,
            Abduction = leg.Abduction is { } abduction ? Sideways(abduction) : null,
        };

        Abduction Sideways(Abduction of) =>
            new(Joint(of.Joint), Scaled(of.Link, size, heavier), size * of.AxisY, size * of.AxisZ);

        JointModel Joint(JointModel joint) => new(
            joint.Range,
            Scaled(joint.Motor, torque, speed),
            torque * size * joint.RotorInertia,
            torque / speed * joint.Damping,
            torque * joint.Friction);
    }

    private static MotorCurve Scaled(MotorCurve motor, double torque, double speed) =>
        new(torque * motor.Torque, torque * motor.BrakeTorque, speed * motor.CornerSpeed, speed * motor.Speed);

    private static LinkModel Scaled(LinkModel link, double size, double heavier) => new(
        heavier * link.Mass,
        size * link.Centre,
        heavier * size * size * link.Inertia,
        new(link.Shapes.Select(shape => new Capsule(size * shape.From, size * shape.To, size * shape.Radius)
        {
            Across = new(size * shape.Across.Min, size * shape.Across.Max),
        })));
}
