using Jerboa.Control;
using Jerboa.Simulation;

namespace Jerboa.Tests.Control;

public class EstimationTests
{
    [Test]
    public void TheMultibodyModelAgreesWithMujoco([Values("ding2020", "solo12")] string name)
    {
        // The robot falls with its legs flailing: only gravity changes its momentum, and the motors explain the legs' movement.
        var robot = Robot.Load(Checkout.RobotFile(name));
        var (model, body) = (MassModel.Typical(robot), new RodBody(robot));
        var start = new StanceState(new(0, 5, 0.2), new(1, 0, 2), new(-0.15, 4.85), new(0.2, 4.8));
        using var simulator = new MujocoSimulator(robot, new([new(new(-1, 0), new(1, 0))]), start, new() { Rate = 40_000 });
        var first = Momentum(simulator.Truth);
        for (int tick = 0; tick < 4000; tick++)
        {
            var (before, joints) = (simulator.Truth, default(Joints<JointCommand>));
            for (int joint = 0; joint < Joint.Count; joint++)
            {
                joints[joint] = new(0, 0, 0, 0, 0.4 * Math.Cos(0.002 * tick * (1 + joint) + joint));
            }

            simulator.Exchange(new(true, joints), out _);
            var after = simulator.Truth;
            var change = Momentum(after) - first + after.Time * Planar.Support;
            var torso = simulator.Rate * ((Planar)after.Twist - before.Twist) + Planar.Support;
            var torque = body.Torque(model, Leg.Front, Movement(Leg.Front)).Minus(after.Front.Torque);
            var wrench = body.Wrench(model, Movement(Leg.Back), Movement(Leg.Front));
            if (change.Dot(change) > 1e-5 || Math.Abs(torque.Hip) + Math.Abs(torque.Knee) > 2e-3 || wrench.Dot(wrench) > 1e-3)
            {
                Assert.Fail(
                    $"At tick {tick}, momentum is off by {change.Twist}, torque by {torque} and the wrench by {wrench.Pose}.");
            }

            LegMovement Movement(Leg leg) =>
                new(after.Twist.PitchRate, torso, after[leg].Rates,
                    after[leg].Rates.Minus(before[leg].Rates).Times(simulator.Rate));
        }

        Assert.That(Math.Abs(simulator.Truth.Twist.PitchRate - start.Twist.PitchRate), Is.GreaterThan(0.05));

        Planar Momentum(Sample sample)
        {
            body.Place(sample.Pose.Pitch, new(sample.Back.Angles, sample.Front.Angles));
            return body.Momentum(model, sample.Twist, new(sample.Back.Rates, sample.Front.Rates));
        }
    }

    [TestCase(SimulatorKind.Mujoco, 1000, 1.0)]
    [TestCase(SimulatorKind.BuiltIn, 4000, 0.0)]
    public void OnePushRevealsTheMassesAndTheLatency(SimulatorKind kind, double rate, double legs)
    {
        var plan = SharedPlans.Of("ding2020/gap");
        var (robot, start) = (plan.Robot, Simulator.StartOf(plan));
        using var simulator = Simulator.Create(kind, plan, new() { Rate = rate }, new(1, 1.08, 1, 1));
        using var controller = Controller.Create(plan, new() { Rate = rate });
        var estimator = new StateEstimator(robot, plan.Scenario.Terrain, Gains.For(robot), jointsOnly: false);
        var (masses, link) = (new MassEstimator(robot, estimator.Model), new LatencyEstimator(rate));
        simulator.Exchange(default, out var state);
        estimator.Start(state, start.BackFoot, start.FrontFoot);
        do
        {
            controller.Update(state.Time, state, out var command);
            link.Commanded(state.Time, command);
            simulator.Exchange(command, out state);
            link.Reported(state.Time, state, standing: state.Time < 0.05);
            estimator.Update(1 / rate, state, new(true, true), link.Latency);
            masses.Update(1 / rate, estimator, state.Twist, trusted: true);
        }
        while (controller.Estimate.Back.Contact);

        Assert.That(link.Latency, Is.EqualTo(1e-3).Within(1e-9));
        Assert.That(masses.Model.Mass, Is.EqualTo(1.08 * robot.Mass).Within(1.5).Percent);
        Assert.That(masses.Model.LegMass / (0.05 * masses.Model.Mass), Is.EqualTo(legs).Within(0.2));
    }

    [TestCase(0.5, 0.3, 0.3, 0, 1)]
    [TestCase(0.9, 0.5, 0.1, -1, 0)]
    [TestCase(0.7, 1.4, 0.5, -0.6, 0.8)]
    [TestCase(1.1, 0.5, -0.1, -1, 0)]
    [TestCase(2.2, -7.0, 0.2, 1, 0)]
    public void TheGroundHasTopsCornersAndWalls(double x, double z, double distance, double normalX, double normalZ)
    {
        var ground = new Terrain([new(new(0, 0), new(1, 0)), new(new(1, 1), new(2, 1))]).Nearest(new(x, z), 2);
        Assert.That(ground.Distance, Is.EqualTo(distance).Within(1e-12));
        Assert.That((ground.Normal - new Vector2d(normalX, normalZ)).Length, Is.Zero.Within(1e-12));
    }
}
