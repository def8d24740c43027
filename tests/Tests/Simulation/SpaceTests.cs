using Jerboa.Control;
using Jerboa.Simulation;
using static Jerboa.Tests.Simulation.SpaceRig;

namespace Jerboa.Tests.Simulation;

/// <summary>A quadruped in space in each engine, against closed forms.</summary>
[TestFixture(SimulatorKind.BuiltIn)]
[TestFixture(SimulatorKind.Mujoco)]
[Parallelizable]
public class SpaceTests(SimulatorKind kind)
{
    private const double Aloft = 5;

    private static readonly Placement Askew = new(0.3, -0.2, 2);

    [Test]
    public void SwingingLegsLeaveItsMomentumAlone()
    {
        var random = new Random(1);
        var space = Standing(Askew, Bank()).Raised(Aloft, new(new(1, -1, 2), new(2, 1, -3)));
        using var simulator = space.In(kind);
        var before = Momentum(simulator.Truth);
        var command = space.Holding((_, holding) => new(holding.Position + random.Within(0.3), 0, 10, 1, 0));
        simulator.Run(command, 0.3);
        var (linear, angular) = Momentum(simulator.Truth) - before;
        Assert.That(simulator.Collision, Is.Null);
        Assert.That((linear + new Xyz(0, 0, 0.3 * BodyRig.Go2.Weight)).Length / Go2.Mass, Is.LessThan(2e-3));
        Assert.That(angular.Length, Is.LessThan(0.005 * before.Angular.Length));
    }

    [Test]
    public void WithIdealJointsItKeepsItsEnergy()
    {
        var robot = BodyRig.Go2.WithJoints(Ideal)
            .WithLegs(leg => leg with { Abduction = leg.Abduction! with { Joint = Ideal(leg.Abduction.Joint) } });
        using var simulator = Standing(Askew, Bank()).Raised(Aloft, new(default, new(3, 2, 4))).In(kind, robot);
        double before = Energy(simulator.Truth);
        simulator.Run(new(true, default), 0.15);
        var rates = simulator.Truth.Velocities();
        Assert.That(simulator.Collision, Is.Null);
        Assert.That(rates[SpatialCoordinates.FirstJoint..].ToArray(), Has.Some.GreaterThan(1), "legs swing");
        Assert.That(Energy(simulator.Truth), Is.EqualTo(before).Within(0.2).Percent);

        static JointModel Ideal(JointModel joint) => joint with { Damping = 0, Friction = 0, Range = new(-9, 9) };

        // About the centre of mass, whose fall takes no part.
        static double Energy(Sample sample)
        {
            var (body, velocities) = (new SpatialBody(Go2, sample.Posture()), sample.Velocities());
            var torso = new FreeBody(default, body.Attitude, Acceleration: Vector6.Of(velocities));
            var whole = body.InverseDynamics(torso, default, velocities, out var momenta);
            whole.CopyTo(momenta);
            return (Dense.Dot(momenta, velocities) - whole.Linear.Dot(whole.Linear) / Go2.Mass) / 2;
        }
    }

    [Test]
    public void ItStandsOnABankUpToTheFrictionAngleAndThenSlidesStraightDown([Values(0.4, 2, 4.3)] double bearing)
    {
        const double Angle = 0.2, Time = 0.5;
        var slope = Basis.World.AboutZ(bearing).AboutY(Angle);
        var (crept, _, force) = Slide(1.15 * Math.Tan(Angle));
        Assert.That(crept, Is.LessThan(1e-3));
        Assert.That((force - new Vector2d(0, BodyRig.Go2.Weight)).Length, Is.LessThan(0.02 * BodyRig.Go2.Weight));

        // Friction takes 85% of what gravity gives. It points straight uphill; in MuJoCo's soft cones, to about one degree.
        var gained = slope.Local(Slide(0.85 * Math.Tan(Angle)).Gained);
        double free = Time * Robot.Gravity * Math.Sin(Angle);
        Assert.That(gained.X, Is.EqualTo(0.15 * free).Within(2).Percent);
        Assert.That(gained.Y / (0.85 * free), Is.Zero.Within(kind == SimulatorKind.Mujoco ? 0.025 : 0.001));

        (double Crept, Xyz Gained, Vector2d Force) Slide(double coefficient)
        {
            var space = Standing(Askew, Bank(Angle, bearing, coefficient));
            using var simulator = Simulator.Create(kind, space.AsPlan(), new() { Rate = 500 });
            var before = simulator.Truth;
            simulator.Run(space.Holding(), Time);
            var truth = simulator.Truth;
            Assert.That(simulator.Collision, Is.Null);
            var gained = 1 / Go2.Mass * (Momentum(truth) - Momentum(before)).Linear;
            return ((Foot(truth) - Foot(before)).Length, gained, truth.Back.Force + truth.Front.Force);
        }

        static Xyz Foot(Sample sample) => sample.Posture().Position + new SpatialBody(Go2, sample.Posture())[0].Foot;
    }

    [Test]
    public void ItSlidesOverAPlaneOfManyPiecesAsOverOne([Values(0, 0.1)] double angle)
    {
        const double Side = 0.04, Friction = 0.2;
        var axes = Basis.World.AboutZ(0.3).AboutX(angle);
        var pieces = from row in Enumerable.Range(-10, 20)
                     from column in Enumerable.Range(-10, 25)
                     select new Platform(Platform.Rectangle(axes.Apply(new(column * Side, row * Side, 0)), Side, Side, axes))
                     {
                         Friction = Friction,
                     };
        var whole = new Platform(Platform.Rectangle(default, 2, 2, axes)) { Friction = Friction };
        Assert.That(End(whole).Length, Is.GreaterThan(0.15));
        Assert.That((End([.. pieces]) - End(whole)).Length, Is.LessThan(1e-3));

        Xyz End(params Platform[] platforms)
        {
            var space = Standing(default, platforms).Raised(0.01, new(0.8 * axes.X, default));
            using var simulator = space.In(kind);
            simulator.Run(space.Holding(), 0.3);
            Assert.That(simulator.Collision, Is.Null);
            return simulator.Truth.Posture().Position - space.Start.Position;
        }
    }

    [TestCase(2, 0, "the torso hit the terrain")]
    [TestCase(0, 2, "the (front|back) left hip hit the terrain")]
    [TestCase(0, -2, "the (front|back) right hip hit the terrain")]
    public void AWallStopsItAndIsAHit(double vx, double vy, string verdict)
    {
        var velocity = new Xyz(vx, vy, 0);
        var space = Standing(default, Bank()).Raised(1, new(velocity, default));
        space = space with { Ground = new([Bank(), Block(0.45 * velocity + new Xyz(0, 0, 3), 1, 1)]) };
        using var simulator = space.In(kind);
        simulator.Run(space.Holding(), 0.25);
        Assert.That(simulator.Collision, Does.Match(verdict));
        Assert.That(simulator.Truth.Velocities().Position.Dot(velocity.Unit()), Is.LessThan(0.5));
    }

    [TestCase(0.6, "the front (right|left) (foot|shank) hit the front (right|left) (foot|shank)")]
    [TestCase(-0.6, null)]
    public void LegsThatSwingInwardHitEachOther(double inward, string? verdict)
    {
        var space = Standing(Askew, Bank()).Raised(Aloft);
        using var simulator = space.In(kind);
        var command = space.Holding((motor, holding) => motor switch
        {
            0 => new(inward, 0, 5, 1, 0),
            3 => new(-inward, 0, 5, 1, 0),
            _ => holding,
        });
        simulator.Run(command, 0.4);
        var body = new SpatialBody(Go2, simulator.Truth.Posture());
        double gap = body.Attitude.Local(body[1].Foot - body[0].Foot).Y - 2 * Go2.FootRadius;
        Assert.That(simulator.Collision, verdict is null ? Is.Null : Does.Match(verdict));
        Assert.That(gap, verdict is null ? Is.GreaterThan(0.4) : Is.Zero.Within(1e-3), "the feet rest on each other");
    }

    [Test]
    public void AnAbductionsStopHoldsAndIsJudged()
    {
        var space = Standing(Askew, Bank()).Raised(Aloft);
        using var simulator = space.In(kind);
        simulator.Run(space.Holding((motor, holding) => motor == 9 ? new(0, 0, 0, 0, 8) : holding), 0.3);
        Assert.That(simulator.Collision, Is.EqualTo("the back left abduction hit its stop"));
        Assert.That(simulator.Truth.Spatial!.Value.Limbs.BackLeft.Abduction.Angle, Is.EqualTo(1.0472).Within(0.02));
    }

    [Test]
    public void WholeTurnsOfHeadingAddUpAndNoExchangeAllocates()
    {
        var space = Standing(Askew, Bank(friction: 0.01)).Raised(0, new(default, new(0, 0, 4)));
        using var simulator = space.In(kind);
        var command = space.Holding();
        simulator.Run(command, 0.1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        simulator.Run(command, 0.4);
        double heading = simulator.Truth.Spatial!.Value.Heading;
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        Assert.That(heading, Is.EqualTo(Askew.Yaw + 2).Within(0.15));
    }

    [Test]
    public void OnlyAMeasuredLocationKnowsTheWorld([Values] bool isPlanar)
    {
        var space = Standing(Askew, Bank());
        var plan = isPlanar
            ? BodyRig.Hop with { Scenario = BodyRig.Hop.Scenario with { Space = new(space.Ground, Askew, default) } }
            : space.AsPlan();
        using var blind = Simulator.Create(kind, plan, new() { Rate = 500 });
        using var seeing = Simulator.Create(kind, plan, new() { Rate = 500, MeasuresLocation = true });
        blind.Exchange(default, out var felt);
        seeing.Exchange(default, out var seen);
        Assert.That(TorsoAngles.Of(felt.Imu!.Value.Attitude).Heading, Is.Zero.Within(1e-3));
        Assert.That(TorsoAngles.Of(seen.Imu!.Value.Attitude).Heading, Is.EqualTo(Askew.Yaw).Within(1e-3));
        Assert.That((seen.Location!.Value.Position - space.Start.Position).Length, Is.LessThan(0.02));
        Assert.That(seeing.Truth.Pose.X, Is.EqualTo(plan.Trajectory.At(0).Pose.X).Within(0.01));
    }

    /// <summary>About the centre of mass.</summary>
    private static Vector6 Momentum(Sample sample)
    {
        var (body, velocities) = (new SpatialBody(Go2, sample.Posture()), sample.Velocities());
        return body.Momentum(Vector6.Of(velocities), velocities).About(body.CentreOfMass);
    }
}
