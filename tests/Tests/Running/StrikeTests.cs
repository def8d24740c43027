using Jerboa.Control;
using Jerboa.Simulation;

namespace Jerboa.Tests.Running;

/// <summary>A run tells what its sensors show. The driver is no simulator, so the loop has nothing else to go by.</summary>
public class StrikeTests
{
    private static Plan Hop => SharedPlans.Of("go2/hop");

    [TestCase(0.01, "the back left knee hit its stop at")]
    [TestCase(-0.01, null)]
    public void AJointThatReadsPastItsRangeIsNamed(double past, string? reason)
    {
        using var simulator = Simulator.Create(SimulatorKind.BuiltIn, Hop, new() { Rate = 500 });
        using var controller = (PlanarController)Controller.Create(Hop, new() { Rate = 500 });
        simulator.Exchange(default, out var state);
        var motors = state.Motors!.Value;
        motors[^1] = motors[^1] with { Position = Hop.Robot.Model[Leg.Back].Knee.Range.Min - past };
        controller.Update(state.Time, state with { Motors = motors }, out _);
        Assert.That(controller.Reason, reason is null ? Is.Null.Or.Not.Contains("stop") : Does.StartWith(reason));
    }

    [Test]
    public void ALandingThatBottomsOutIsToldOf()
    {
        // Motors at two fifths cannot stop this fall within the legs' stroke.
        var plan = SharedPlans.Of("go2/drop-30");
        var simulator = Simulator.Create(SimulatorKind.Mujoco, plan, new() { Rate = 500 });
        using var robot = new RecordingDriver(plan, simulator);
        robot.Obey = (_, command) => robot.Truth.Pose.Z < 0 && command.Motors is { } each && !HasHit(simulator)
            ? command with { Motors = Weakened(each) }
            : command;
        var result = Run(plan, robot);
        Assert.That(simulator.Collision, Is.Not.Null);
        Assert.That(result.Reason, Does.Match("^the .* (hit its stop|probably struck the terrain) at [0-9.]+ s"));
    }

    [Test]
    public void AJoltIsAStrikeOnlyWhereAShapeIsNearSomething([Values(0.015, 0.1)] double room)
    {
        double chin = 0.293 + 0.0472 + room;
        Terrain walled = new([new(new(-1, 0), new(chin, 0)), new(new(chin, 1), new(2, 1))]);
        using var simulator = Simulator.Create(SimulatorKind.BuiltIn, Hop, new() { Rate = 500 });
        var plan = Hop with { Scenario = Hop.Scenario with { Terrain = walled } };
        using var controller = Controller.Create(plan, new() { Rate = 500 });
        simulator.Exchange(default, out var state);
        controller.Update(state.Time, state, out _);
        Assert.That(controller.Reason, Is.Null);
        simulator.Exchange(default, out state);
        var jolted = state.Imu!.Value with { Accelerometer = new(-4 * Robot.Gravity, 0, Robot.Gravity) };
        controller.Update(state.Time, state with { Imu = jolted }, out _);
        Assert.That(controller.Reason, room < 0.02 ? Does.StartWith("the torso probably struck the terrain") : Is.Null);
    }

    [Test]
    public void ACleanRunIsToldOfNothing()
    {
        using var robot = new RecordingDriver(Hop, Simulator.Create(SimulatorKind.Mujoco, Hop, new() { Rate = 500 }));
        Assert.That(Run(Hop, robot).Reason, Is.Null);
    }

    private static bool HasHit(ISimulator simulator) => simulator.Collision is not null;

    private static QuadrupedJoints<JointCommand> Weakened(QuadrupedJoints<JointCommand> motors)
    {
        foreach (ref var motor in motors)
        {
            motor = motor.Scaled(0.4);
        }

        return motors;
    }

    private static RunResult Run(Plan plan, RecordingDriver robot)
    {
        using var controller = Controller.Create(plan, new() { Rate = 500 });
        return ControlLoop.Run(plan, controller, robot, new() { Clock = LoopClock.Robot });
    }
}
