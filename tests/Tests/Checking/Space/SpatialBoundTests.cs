using Jerboa.Checking;
using static Jerboa.SpatialCoordinates;
using static Jerboa.Tests.Checking.PlanEdits;

namespace Jerboa.Tests.Checking;

/// <summary>The checker in space against the planar one, and against the model's own equations.</summary>
public class SpatialBoundTests
{
    private static readonly Robot Go2 = BodyHop.Go2.Robot;
    private static readonly SpatialModel Model = SpatialModel.Of(Go2);

    [TestCase(0, 0, 0)]
    [TestCase(2.2, -0.12, 3)]
    [TestCase(-7, 0.1, 2e4)]
    public void ALiftedPlanHasThePlanarMargins(double heading, double slope, double far)
    {
        var planar = (BodyHop.Go2 with { Slope = slope }).Plan().WithBuild(body => body with { PowerLimit = 5000 });
        var (flat, lifted) = (MarginsOf(planar), MarginsOf(Lifted.Of(planar, new(far, -far, heading))));
        Assert.That(lifted.Where(margin => margin.Value < 0), Is.Empty);
        foreach (string rule in (string[])["hip torque", "knee torque", "abduction torque", "hip speed", "knee speed", "power",
            "hip range", "knee range", "leg length", "knee direction"])
        {
            Assert.That(lifted[rule], Is.EqualTo(flat[rule]).Within(2e-4), rule);
        }

        // A foot bears half of a planar force, and the capsules in space are up to 1.5% of a leg thicker.
        Assert.That(lifted["friction"], Is.EqualTo(flat["friction"] / 2).Within(2e-4));
        foreach (string rule in (string[])["torso clearance", "thigh clearance", "shank clearance"])
        {
            Assert.That(flat[rule] - lifted[rule], Is.InRange(-1e-4, 0.0065), rule);
        }
    }

    [Test]
    public void PlannedJumpsPassInSpaceAlsoOnThousandsOfTiles([Values("go2/backflip", "go2/box-20")] string name)
    {
        var lifted = Lifted.Of(SharedPlans.Of(name), new(3, -2, 0.7));
        Assert.That((Checker.Passes(lifted), Checker.Passes(Lifted.Tiled(lifted, 0.04))), Is.EqualTo((true, true)));
    }

    [Test]
    public void TheModelsMotionOverFourSlopesPassesButNotWithAnotherInertiaOrFoot()
    {
        var plan = Sway.Go2;
        Assert.That(plan.BrokenRules(), Is.Empty);
        plan.WithBuild(body => body with { Torso = body.Torso with { Inertia = body.Torso.Inertia + new Xyz(0.005, 0, 0) } })
            .AssertRefusedBy("moment dynamics");

        // A foot that slides round its centre, as a point foot's would turn, stays on the ground but does not roll.
        var sliding = Sway.Of(Go2.With(Go2.Body! with { FootRadius = 0 }));
        var lowered = sliding.WithRobot(_ => Go2).WithSpatial(0, phase => phase with
        {
            Feet = [.. phase.Feet.Select(foot => foot! with { Contact = foot.Contact - Model.FootRadius * foot.Normal })],
        });
        Assert.That(sliding.BrokenRules(), Is.Empty);
        lowered.AssertRefusedBy("rolling");
    }

    [Test]
    public void ASmallForceOrMomentMayNotLast([Values(0, 1)] int sign)
    {
        // Two feet push sideways within the tolerance of the dynamics: together, or against each other.
        var slow = Sway.Go2.WithSpatial(0, phase => new(
            20,
            Array.ConvertAll(phase.Curves, curve => new Bezier(curve.At(0))),
            [.. phase.Feet.Select(foot => foot! with { Force = Bezier3.Of(axis => new(foot.Force[axis].At(0))) })]));
        var still = slow.WithSpace(space => space with { Goal = space.Goal with { Yaw = null } });
        var pushed = Pushed(Pushed(still, 0, 0.004), 3, sign == 0 ? 0.004 : -0.004);
        Assert.That(still.BrokenRules(), Is.Empty);
        Assert.That(pushed.BrokenRules(), Does.Contain(sign == 0 ? "velocity drift" : "pitch rate drift"));
        Assert.That(pushed.BrokenRules(), Has.All.EndsWith("drift"));

        static Plan Pushed(Plan plan, int foot, double force) =>
            plan.WithFoot(0, foot, planted => planted with { Force = planted.Force with { Y = planted.Force.Y + force } });
    }

    [Test]
    public void TheModelsImpactHoldsInAnyPosture([Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        var posture = random.Values(1);
        var body = new SpatialBody(Model, posture);
        var feet = new PlantedFoot?[SpatialModel.Feet];
        SpatialCoordinates step = default;
        for (int foot = 0; foot < 2; foot++)
        {
            Xyz normal = random.Vector(1).Unit(), impulse = random.Vector(1);
            feet[foot] = new(default, normal, Bezier3.Of(_ => new(0.0))) { Impulse = impulse };
            var load = body.Load(foot, LimbJoint.Knee, body[foot].Sole(normal), impulse);
            Dense.Add(step, 1, load);
        }

        double[] mass = new double[Count * Count];
        body.MassMatrix(mass);
        Dense.Solve(mass, step);
        step.Angles = AngleAxes.Of(posture.Angles).Rates(Vector6.Of(step).Angular);
        Assert.That(Impact(1), Is.EqualTo(1e-3).Within(1e-9));
        Assert.That(Impact(1.01), Is.Negative);

        double Impact(double scale)
        {
            const double Duration = 1e-3;
            var before = new SpatialPhase(Duration, Curves(i => new(posture[i])), new PlantedFoot?[SpatialModel.Feet]);
            var after = new SpatialPhase(Duration, Curves(i => new(posture[i], posture[i] + scale * Duration * step[i])), feet);
            return MarginsOf(Sway.Go2.WithPhases([before.ToPhase(), after.ToPhase()]))["impact"];
        }
    }

    [Test]
    public void BoundsAreCloseUnderDenseSamplesOfARandomMotion([Range(1, 4)] int seed)
    {
        const int Samples = 400;
        var plan = RandomPlan(new(seed));
        var rooms = Enumerable.Range(0, Samples + 1).SelectMany(i => Rooms(plan, (double)i / Samples))
            .GroupBy(room => room.Rule, room => room.Value).ToDictionary(group => group.Key, group => group.Min());
        var margins = Checker.Check(plan).Margins;
        foreach (var (rule, sampled) in rooms)
        {
            var margin = margins.Single(each => each.Rule == rule);
            double bound = margin.Value - margin.Tolerance, slack = margin.Unit == "m" ? 2e-4 : 2e-3 * (1 + Math.Abs(sampled));
            Assert.That(bound, Is.InRange(sampled - slack, sampled + 1e-9), rule);
        }
    }

    [Test]
    public void TheBestAxisGivesTheDistanceFromAPrism()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 300; trial++)
        {
            var platform = random.Polygon(default, 0.3);
            var rod = new Rod(random.Vector(0.6), random.Vector(0.6), 0);
            double sampled = Enumerable.Range(0, 501).Min(i => platform.Nearest(rod.At(i / 500.0)).Distance);
            double gap = new Prism(platform, default, 0).BestAxis(rod).Gap;
            Assert.That(gap, sampled > 0.003 ? Is.InRange(sampled - 0.001, sampled + 1e-12) : Is.LessThan(0.003), $"{rod}");
        }
    }

    private static Bezier[] Curves(Func<int, Bezier> of) => [.. Enumerable.Range(0, Count).Select(of)];

    private static Dictionary<string, double> MarginsOf(Plan plan) =>
        Checker.Check(plan).Margins.ToDictionary(margin => margin.Rule, margin => margin.Value);

    /// <summary>A phase that obeys no physics, with its back feet said to be down, over scattered platforms.</summary>
    private static Plan RandomPlan(Random random)
    {
        var curves = Curves(i => RandomCurve(random, i < Roll ? 0.05 : 0.4, mostPoints: 5) + Model.Standing[i]);
        var phase = new SpatialPhase(0.3, curves, [null, null, Foot(), Foot()]);
        var platforms = Enumerable.Range(0, 6).Select(_ => random.Polygon(random.Vector(0.4) with { Z = -0.15 }, 0.12));
        return Sway.Go2.WithBuild(body => body with { PowerLimit = 300 }).WithPlatforms(platforms).WithPhases([phase.ToPhase()]);

        PlantedFoot Foot() => new(default, (random.Vector(0.3) + Xyz.Axis(2)).Unit(), Bezier3.Of(_ => RandomCurve(random, 60)));
    }

    /// <summary>Each rule's room at an instant, by the model.</summary>
    private static List<(string Rule, double Value)> Rooms(Plan plan, double s)
    {
        var motion = plan.Trajectory.InSpace(0);
        var movement = motion.At(s);
        var body = new SpatialBody(Model, movement.Posture);
        var wrench = body.InverseDynamics(FreeBody.Of(movement).Weighed(), movement.Rates, movement.Accelerations, out _);
        var limbs = motion.SampleAt(s, 0).Spatial!.Value.Limbs;
        List<(string Rule, double Value)> rooms = [];
        double power = 0;
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var (_, abduction, hip, knee) = limbs[foot];
            (string, MotorSample)[] motors = [("abduction", abduction), ("hip", hip), ("knee", knee)];
            foreach (var (joint, (name, (_, rate, torque))) in motors.Index())
            {
                var motor = Model.Limbs[foot][joint].Motor;
                rooms.Add(($"{name} torque", Inside(motor.Torques(rate), torque) / motor.Torque));
                power += MotorPower.Drawn(torque, rate);
            }

            rooms.Add(("leg length", Inside(Go2.LegLength, body[foot].Length)));
            if (motion.Phase.Feet[foot] is { Normal: var normal })
            {
                var force = motion.ForceAt(foot, s);
                double pressure = force.Dot(normal);
                wrench -= Vector6.Applied(body[foot].Sole(normal), force);
                rooms.Add(("friction", (Go2.Friction * pressure - (force - pressure * normal).Length) / Go2.Weight));
            }
        }

        rooms.Add(("power", 1 - power / plan.Robot.PowerLimit!.Value));
        rooms.Add(("force dynamics", -Largest(wrench.Linear) / Go2.Weight));
        rooms.Add(("moment dynamics", -Largest(wrench.Angular) / (Go2.Weight * Go2.BodyLength)));
        Rod[] rods = [.. Model.Shapes.Select(shape => body.Place(shape))];
        rooms.Add(("self clearance", Model.Pairs.Min(pair => rods[pair.First].GapTo(rods[pair.Second]))));
        foreach (var (shape, rod) in Model.Shapes.Zip(rods))
        {
            var placed = new Rod(rod.From + movement.Posture.Position, rod.To + movement.Posture.Position, rod.Radius);
            double gap = plan.Scenario.Space!.Ground.Nearest(placed, Go2.ThighLength + Go2.ShankLength).Distance;
            rooms.Add(($"{(shape.IsOnTrunk ? "torso" : shape.Name.Split(' ')[^1])} clearance", gap));
        }

        return rooms;

        static double Inside(Interval range, double value) => Math.Min(value - range.Min, range.Max - value);

        static double Largest(Xyz v) => Math.Max(Math.Abs(v.X), Math.Max(Math.Abs(v.Y), Math.Abs(v.Z)));
    }
}
