using Jerboa.Checking;
using static Jerboa.Tests.Checking.PlanEdits;

namespace Jerboa.Tests.Checking;

/// <summary>The checker's bounds against dense samples of the model's own kinematics.</summary>
public class BoundTests
{
    private static readonly string[] Robots = ["ding2020", "a1-massless", "solo12-massless"];

    [Test]
    public void EveryMarginIsATightLowerBound([Range(1, 12)] int seed)
    {
        var plan = Disturbed(new Random(seed), Robots[seed % 3]);
        var report = Checker.Check(plan);
        var least = LeastRoom(plan, Enumerable.Range(0, 3).SelectMany(phase => Enumerable.Range(0, 1501).Select(step =>
            plan.Trajectory.At(phase, plan.Trajectory.StartOf(phase) + plan.Trajectory.Phases[phase].Duration * step / 1500))));
        Assert.That(Checker.Passes(plan), Is.EqualTo(report.Passed));
        foreach (var margin in report.Margins.Where(margin => least.ContainsKey(margin.Rule)))
        {
            // Samples measure no depth: a link inside the ground is at distance 0.
            double bound = margin.Value - margin.Tolerance, sampled = least[margin.Rule];
            bool inside = margin.Rule.EndsWith("clearance", StringComparison.Ordinal) && !margin.Holds;
            Assert.That(bound, Is.LessThanOrEqualTo(sampled + 1e-12), margin.Rule);
            Assert.That(
                inside ? Math.Min(sampled, 0) : bound, Is.EqualTo(sampled).Within(3e-4 * (1 + Math.Abs(sampled))), margin.Rule);
        }
    }

    [Test]
    public void AMarginsTimeIsWhenItsRoomIsLeast()
    {
        var plan = Hop.Paper.Plan().WithBack<Swinging>(1, leg => leg with { Knee = leg.Knee - Bump(0.5) });
        var margin = Checker.Check(plan).Margins.Single(margin => margin.Rule == "leg length");
        Assert.That(margin.Time, Is.EqualTo(plan.Trajectory.Duration / 2).Within(0.005));
        Assert.That(margin.Leg, Is.EqualTo(Leg.Back));
    }

    [Test]
    public void AFootThatClipsAPostBetweenTwoTicksIsRefused()
    {
        // The foot moves at 8 m/s, so it covers 2 mm in a tick at 4 kHz.
        var plan = Hop.Paper.Plan();
        var flight = plan.Trajectory.Phases[1];
        var still = new Swinging(new(0.3), new(-1.0));
        plan = plan.WithPhases(
            [flight with { Body = flight.Body with { X = new(0, 8 * flight.Duration) }, Back = still, Front = still }]);
        var sample = plan.Trajectory.At(0.100125);
        var foot = plan.Robot.Points(Leg.Front, sample.Pose, sample.Front.Angles).Foot;
        Plan WithTip(double above) =>
            plan.WithTerrain(new Segment(foot + new Vector2d(0, above), foot + new Vector2d(1e-4, above)));

        Assert.That(LeastRoom(WithTip(1e-4), TrajectoryCsv.Samples(plan.Trajectory, 4000))["shank clearance"], Is.GreaterThan(0));
        Assert.That(Checker.Check(WithTip(1e-4)).Margins.Single(margin => margin.Rule == "shank clearance").Holds, Is.False);
        Assert.That(Checker.Check(WithTip(-1e-4)).Margins.Single(margin => margin.Rule == "shank clearance").Holds);
    }

    [TestCase("friction")]
    [TestCase("hip torque")]
    [TestCase("knee torque")]
    public void AForceThatIsRightAtFortySamplesAndWrongBetweenThemIsRefused(string rule)
    {
        // A polynomial with a root at every sample, scaled to 200 N at its peak.
        var ripple = Enumerable.Range(0, 40)
            .Aggregate(new Bezier(1.0), (product, k) => product * new Bezier(-k / 39.0, 1 - k / 39.0));
        ripple = 200 / Math.Abs(ripple.At(0.2 / 39)) * ripple;
        var plan = Hop.Paper.Plan().WithPhase(0, phase => Phase.DoubleStance(
            Hop.Paper.Robot, phase.Duration, phase.Body, ((Planted)phase.Back).Foot, ((Planted)phase.Front).Foot, ripple));
        var samples = Enumerable.Range(0, 40).Select(k => plan.Trajectory.At(0, plan.Trajectory.StartOf(1) * k / 39));
        Assert.That(LeastRoom(plan, samples)[rule], Is.GreaterThan(0));
        Assert.That(Checker.Check(plan).Margins.Single(margin => margin.Rule == rule).Holds, Is.False);
        Assert.That(Checker.Passes(plan), Is.False);
    }

    [Test]
    public void TheVerdictTurnsWhereTheLimitMeetsThePeak()
    {
        var plan = Hop.Paper.Plan();
        double peak = TrajectoryCsv.Samples(plan.Trajectory, 1e5)
            .Max(at => Math.Max(Math.Abs(at.Back.Torque.Knee), Math.Abs(at.Front.Torque.Knee)));
        Assert.That(Checker.Passes(plan.WithRobot(robot => robot with { TorqueLimit = new(9.8, peak * 1.0001) })));
        Assert.That(Checker.Passes(plan.WithRobot(robot => robot with { TorqueLimit = new(9.8, peak * 0.9998) })), Is.False);
    }

    [Test]
    public void AFarOriginChangesNoMargin([Values(-1e6, 9e6)] double far)
    {
        CheckReport near = Checker.Check(Hop.Paper.Plan()),
            distant = Checker.Check((Hop.Paper with { Origin = new(far, 3000) }).Plan());
        Assert.That(distant.Passed);
        Assert.That(
            distant.Margins.Select(margin => margin.Value), Is.EqualTo(near.Margins.Select(margin => margin.Value)).Within(2e-4));
    }

    /// <summary>A hop with random curves added, over ground with a random post, by a robot with unequal links.</summary>
    private static Plan Disturbed(Random random, string name)
    {
        var robot = Robot.Load(Checkout.RobotFile(name));
        var hop = new Hop(robot with { ShankLength = robot.ShankLength * (1 + 0.2 * random.NextDouble()) });
        var plan = (hop with { Velocity = new(random.NextDouble() - 0.5, 1.5) }).Plan();
        return plan.WithPhases(plan.Trajectory.Phases.Select(phase => new Phase(
            phase.Duration,
            new(phase.Body.X + Noise(0.03), phase.Body.Z + Noise(0.02), phase.Body.Pitch + Noise(0.15)),
            Vary(phase.Back),
            Vary(phase.Front)))).WithPost(0.1 * random.NextDouble() - 0.05, 0.02, 0.03 + 0.08 * random.NextDouble());

        Bezier Noise(double size) => Bump(1) * RandomCurve(random, size);

        LegMotion Vary(LegMotion motion) => motion is Planted foot
            ? new Planted(foot.Foot, foot.ForceX + Noise(hop.Robot.Weight), foot.ForceZ + Noise(hop.Robot.Weight))
            : new Swinging(((Swinging)motion).Hip + Noise(1), ((Swinging)motion).Knee + Noise(0.5));
    }

    /// <summary>Each rule's least room at some samples, on level footholds.</summary>
    private static Dictionary<string, double> LeastRoom(Plan plan, IEnumerable<Sample> samples)
    {
        var robot = plan.Robot;
        Dictionary<string, double> least = [];
        foreach (var sample in samples)
        {
            foreach (var leg in Enum.GetValues<Leg>())
            {
                var (contact, angles, rates, force, torque) = sample[leg];
                var (hip, knee, foot) = robot.Points(leg, sample.Pose, angles);
                Note("friction",
                    contact ? (robot.Friction * force.Z - Math.Abs(force.X)) / robot.Weight : double.PositiveInfinity);
                Note("hip torque", 1 - Math.Abs(torque.Hip) / robot.TorqueLimit.Hip);
                Note("knee torque", 1 - Math.Abs(torque.Knee) / robot.TorqueLimit.Knee);
                Note("hip speed", 1 - Math.Abs(rates.Hip) / robot.MaxSpeed.Hip);
                Note("knee speed", 1 - Math.Abs(rates.Knee) / robot.MaxSpeed.Knee);
                Note(
                    "leg length", Math.Min((foot - hip).Length - robot.LegLength.Min, robot.LegLength.Max - (foot - hip).Length));
                Note("torso clearance", plan.DistanceFromGround(sample.Pose.Position, hip) - robot.BodyRadius);
                Note("thigh clearance", plan.DistanceFromGround(hip, knee));
                Note("shank clearance", plan.DistanceFromGround(knee, foot));
            }
        }

        return least;

        void Note(string rule, double room) => least[rule] = Math.Min(room, least.GetValueOrDefault(rule, room));
    }
}
