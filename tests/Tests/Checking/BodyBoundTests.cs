using Jerboa.Checking;
using static Jerboa.Tests.Checking.PlanEdits;

namespace Jerboa.Tests.Checking;

/// <summary>The checker's bounds for a robot with a body, against dense samples of the model's <see cref="Multibody"/>.</summary>
public class BodyBoundTests
{
    private const int Steps = 1000;

    private static readonly Plan Valid = BodyHop.Go2.Plan();

    [Test]
    public void EveryMarginIsATightLowerBound([Range(1, 10)] int seed)
    {
        var plan = Disturbed(new Random(seed));
        var report = Checker.Check(plan);
        var least = LeastRoom(plan, Steps);
        Assert.That(Checker.Passes(plan), Is.EqualTo(report.Passed));
        foreach (var (rule, sampled) in least)
        {
            // Samples measure no depth, and miss the instant at which a motor's limit steps.
            var margin = report.Margins.Single(margin => margin.Rule == rule);
            double bound = margin.Value - margin.Tolerance;
            double slack = rule.EndsWith("torque", StringComparison.Ordinal) ? 5e-3 : 3e-4;
            bool inside = rule.EndsWith("clearance", StringComparison.Ordinal) && !margin.Holds;
            Assert.That(bound, Is.LessThanOrEqualTo(sampled + 1e-12), rule);
            Assert.That(inside ? Math.Min(sampled, 0) : bound, Is.EqualTo(sampled).Within(slack * (1 + Math.Abs(sampled))), rule);
        }
    }

    [Test]
    public void AForceThatIsRightAtFortySamplesAndWrongBetweenThemIsRefused()
    {
        var ripple = Enumerable.Range(0, 40)
            .Aggregate(new Bezier(1.0), (product, k) => product * new Bezier(-k / 39.0, 1 - k / 39.0));
        ripple = 2e-4 * Valid.Robot.Weight / Math.Abs(ripple.At(0.2 / 39)) * ripple;
        var plan = Valid.WithBack<Planted>(BodyHop.Push, foot => foot with { ForceZ = foot.ForceZ + ripple });
        Assert.That(LeastRoom(plan, 39)["force dynamics"], Is.GreaterThan(-1e-5));
        plan.AssertRefusedBy("force dynamics");
    }

    [Test]
    public void TheVerdictTurnsWhereTheMotorsCurveMeetsThePath()
    {
        double needed = TrajectoryCsv.Samples(Valid.Trajectory, 2e4).Concat([Valid.Trajectory.At(BodyHop.Push, 9)]).Max(sample =>
        {
            var (least, most) = Valid.Robot.Model[Leg.Back].Knee.Motor.Torques(sample.Back.Rates.Knee);
            return Math.Max(sample.Back.Torque.Knee / least, sample.Back.Torque.Knee / most);
        });
        Plan Scaled(double share) => Valid.WithBackLeg(leg => leg with
        {
            Knee = leg.Knee with { Motor = leg.Knee.Motor with { Torque = share * leg.Knee.Motor.Torque } },
        });

        Assert.That(Checker.Passes(Scaled(needed * 1.0001)));
        Assert.That(Checker.Passes(Scaled(needed * 0.999)), Is.False);
    }

    /// <summary>The motor drives with 10 N m up to 5 rad/s and with none from 10 rad/s on. It brakes with 12 N m.</summary>
    [TestCase(11, -2, -1, 0.1)]
    [TestCase(11, -2, 0.001, -0.1)]
    [TestCase(11, 0, 0, -0.1)]
    [TestCase(-11, 1, 14, 0.1)]
    [TestCase(4, 2, 7, 0.2)]
    [TestCase(-1, 8, 14, 0.1)]
    [TestCase(1, 11, 14, -0.1)]
    [TestCase(-1, -14, -11, -0.1)]
    public void AMotorsRoomFollowsItsCurve(double torque, double slowest, double fastest, double room)
    {
        var joint = new JointModel(new(-1, 1), new(10, 12, 5, 10), 0, 0, 0);
        var rate = Series.Of([(slowest + fastest) / 2, (fastest - slowest) / 2, 0, 0, 0, 0, 0, 0], 0);
        Assert.That(MotorTorque.Room(joint, torque, rate, default).Lower, Is.EqualTo(room).Within(1e-12));
    }

    /// <summary>The hop with random curves added, past a random post, by a robot with random links and motors.</summary>
    private static Plan Disturbed(Random random)
    {
        double size = Math.Pow(10, -3 * random.NextDouble());
        return Valid.WithBackLeg(leg => leg with { Hip = Joint(leg.Hip), Knee = Joint(leg.Knee), Shank = Link(leg.Shank) })
            .WithBuild(body => body with { Torso = Link(body.Torso) })
            .WithPhases(Valid.Trajectory.Phases.Select(phase => new Phase(
                phase.Duration,
                new(phase.Body.X + Noise(0.03), phase.Body.Z + Noise(0.02), phase.Body.Pitch + Noise(0.3)),
                Vary(phase.Back),
                Vary(phase.Front))))
            .WithPost(0.05 * random.NextDouble(), 0.02, 0.03 + 0.1 * random.NextDouble());

        double Factor() => 0.3 + 1.4 * random.NextDouble();

        Bezier Noise(double most) => Bump(size) * RandomCurve(random, most);

        JointModel Joint(JointModel joint) => new(
            joint.Range, new(20 * Factor(), 20 * Factor(), 2 * Factor(), 4 + 4 * Factor()),
            0.02 * Factor(), 0.2 * Factor(), Factor());

        LinkModel Link(LinkModel link) => link with
        {
            Mass = link.Mass * (1 + size * Factor()),
            Centre = link.Centre + 0.02 * size * new Xyz(Factor(), 0, Factor()),
        };

        LegMotion Vary(LegMotion motion) => motion is Planted foot
            ? foot with
            {
                ForceX = foot.ForceX + Noise(100),
                ForceZ = foot.ForceZ + Noise(100),
                Joints = new(foot.Joints!.Hip + Noise(0.3), foot.Joints.Knee + Noise(0.3)),
            }
            : new Swinging(((Swinging)motion).Hip + Noise(2), ((Swinging)motion).Knee + Noise(0.5));
    }

    /// <summary>Each rule's least room at evenly spaced samples of every phase, on level footholds.</summary>
    private static Dictionary<string, double> LeastRoom(Plan plan, int steps)
    {
        var (robot, model, trajectory) = (plan.Robot, plan.Robot.Model, plan.Trajectory);
        Dictionary<string, double> least = [];
        for (int phase = 0; phase < trajectory.Phases.Count; phase++)
        {
            for (int step = 0; step <= steps; step++)
            {
                double time = trajectory.StartOf(phase) + trajectory.Phases[phase].Duration * step / steps;
                var (posture, rates, accelerations) = trajectory.MovementAt(phase, time);
                var body = new Multibody(model, posture);
                var unsupplied = body.InverseDynamics(rates, accelerations);
                foreach (var leg in Legs.Both)
                {
                    var sample = trajectory.At(phase, time)[leg];
                    var contact = body.Touching(leg, new(0, 1)).Foot;
                    unsupplied -= body.Load(leg, contact, sample.Force);
                    NoteJoint("hip", model[leg].Hip, sample.Angles.Hip, sample.Rates.Hip, sample.Torque.Hip);
                    NoteJoint("knee", model[leg].Knee, sample.Angles.Knee, sample.Rates.Knee, sample.Torque.Knee);
                    Note("leg length", Within(robot.LegLength, body[leg].Length()));
                    if (sample.Contact)
                    {
                        var rolling = trajectory.RollingOf(phase == BodyHop.Push ? BodyHop.Crouch : phase, leg);
                        double shank = posture.Torso.Pitch + posture[leg].Hip + posture[leg].Knee;
                        var slip = contact - rolling.ContactAt(model.FootRadius, shank);
                        Note("rolling", -Math.Max(Math.Abs(slip.X), Math.Abs(slip.Z)));
                    }
                }

                Note("force dynamics", -Math.Max(Math.Abs(unsupplied.Torso.X), Math.Abs(unsupplied.Torso.Z)) / robot.Weight);
                Note("moment dynamics", -Math.Abs(unsupplied.Torso.Pitch) / robot.Weight / robot.BodyLength);
                NoteShapes([.. model.Shapes.Select(shape => body.InWorld(shape))]);
            }
        }

        return least;

        static double Within(Interval range, double value) => Math.Min(value - range.Min, range.Max - value);

        void Note(string rule, double room) => least[rule] = Math.Min(room, least.GetValueOrDefault(rule, room));

        void NoteJoint(string name, JointModel joint, double angle, double rate, double torque)
        {
            Note(name + " range", Within(joint.Range, angle));
            Note(name + " speed", 1 - Math.Abs(rate) / joint.Motor.FastestSpeed);
            Note(name + " torque", Within(joint.Motor.Torques(rate), torque) / joint.Motor.Torque);
        }

        void NoteShapes(Capsule[] placed)
        {
            foreach (var (shape, (from, to, radius)) in model.Shapes.Zip(placed))
            {
                string link = shape.Leg is null ? "torso" : shape.IsOnThigh ? "thigh" : "shank";
                Note((shape.IsFoot ? "foot" : link) + " clearance", plan.DistanceFromGround(from, to) - radius);
            }

            foreach (var (a, b) in model.Pairs.Select(pair => (placed[pair.First], placed[pair.Second])))
            {
                Note("self clearance", Pieces.Distance(a.From, a.To, b.From, b.To) - a.Radius - b.Radius);
            }
        }
    }
}
