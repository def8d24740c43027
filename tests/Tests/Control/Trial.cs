using Jerboa.Control;
using Jerboa.Simulation;

namespace Jerboa.Tests.Control;

/// <summary>One run with no guards, in a world that may differ from the plan's, that keeps what happened at each tick.</summary>
internal sealed record Trial(Plan Plan)
{
    public SimulatorKind Kind { get; init; } = SimulatorKind.Mujoco;

    public ControllerOptions Options { get; init; } = new() { VirtualClock = true };

    public IReplanner? Replanner { get; init; }

    public Terrain Terrain { get; init; } = Plan.Scenario.Terrain;

    public StanceState Start { get; init; } = Simulator.StartOf(Plan);

    /// <summary>The share of exchanges that are lost, half on each way.</summary>
    public double Loss { get; init; }

    /// <summary>The factor from true to reported torques.</summary>
    public double TorqueGain { get; init; } = 1;

    /// <summary>Called after each update with the time [s].</summary>
    public Action<double>? OnTick { get; init; }

    public Record Run()
    {
        using var simulator =
            Simulator.Create(Kind, Plan.Robot, Terrain, Start, new() { Rate = Options.Rate, BodyValid = !Options.JointsOnly });
        using var controller = Controller.Create(Plan, Options, Replanner);
        var (ticks, random, status, allocated) = (new List<Tick>(), new Random(1), ControlStatus.Running, 0L);
        RobotCommand received = default;
        while (status == ControlStatus.Running && simulator.Collision is null && simulator.Truth.Time < 60)
        {
            simulator.Exchange(received, out var state);
            if (random.NextDouble() >= Loss / 2)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                status = controller.Update(state.Time, Misreported(state), out var command);
                allocated += GC.GetAllocatedBytesForCurrentThread() - before;
                received = random.NextDouble() >= Loss / 2 ? command : received;
                ticks.Add(new(simulator.Truth, controller.Estimate));
                OnTick?.Invoke(state.Time);
            }
        }

        var real = Plan with { Scenario = Plan.Scenario with { Terrain = Terrain } };
        return new(status, Arrival.Judge(real, simulator.Truth, simulator.Collision, controller.Reason), ticks, allocated);
    }

    private RobotState Misreported(RobotState state)
    {
        var joints = state.Joints;
        foreach (ref var joint in joints)
        {
            joint = joint with { Torque = TorqueGain * joint.Torque };
        }

        return state with { Joints = joints };
    }

    internal readonly record struct Tick(Sample Truth, Sample Estimate);

    /// <summary>The last status, why the goal was missed or null, the ticks, and the bytes that the updates allocated.</summary>
    internal sealed record Record(ControlStatus Status, string? Miss, List<Tick> Ticks, long Allocated)
    {
        /// <summary>The ticks from the top of the highest flight on.</summary>
        public IEnumerable<Tick> Descent => Ticks.Skip(Ticks.IndexOf(Ticks.MaxBy(tick => tick.Truth.Pose.Z)));
    }
}
