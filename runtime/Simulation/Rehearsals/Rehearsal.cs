using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>A trial that did not end upright and at rest in the goal, or in which a link or a joint hit something.</summary>
/// <param name="Seed">The seed that repeats it.</param>
/// <param name="Perturbation">How its robot differed from the model.</param>
/// <param name="Cause">What went wrong.</param>
public sealed record TrialFailure(int Seed, Perturbation Perturbation, string Cause);

/// <summary>How a rehearsal went. Failures are in the order of their seeds, and ticks are summed over the trials.</summary>
public sealed record RehearsalReport(int Trials, IReadOnlyList<TrialFailure> Failures, long Ticks)
{
    /// <summary>The number of trials that reached the goal.</summary>
    public int Successes => Trials - Failures.Count;
}

/// <summary>Runs a plan many times, through the control loop and its guards, on robots that differ from its model.</summary>
public sealed class Rehearsal(Plan plan)
{
    /// <summary>The physics.</summary>
    public SimulatorKind Simulator { get; init; } = SimulatorKind.Mujoco;

    /// <summary>The controller. Its rate is the simulator's too, and its clock is always virtual.</summary>
    public ControllerOptions Controller { get; init; } = new() { Rate = Drive.UsualRate(plan.Robot) };

    /// <summary>What the robot measures. The rate is the controller's.</summary>
    public SimulatorOptions Sensors { get; init; } = new();

    /// <summary>Plans afresh at landings. Trials share it, so it must allow calls from several threads.</summary>
    public IReplanner? Replanner { get; init; }

    /// <summary>The most trials to run at once. It does not change the report.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Runs trials with the seeds <paramref name="seed"/>, <paramref name="seed"/> + 1 and so on.</summary>
    /// <exception cref="InputException">The simulator is not installed.</exception>
    public RehearsalReport Run(int trials, int seed, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(trials);
        var failures = new TrialFailure?[trials];
        long ticks = 0;
        try
        {
            Parallel.For(0, trials, new() { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation }, trial =>
            {
                var perturbation = Perturbation.Draw(seed + trial);
                var result = Trial(perturbation, null, cancellation);
                Interlocked.Add(ref ticks, result.Ticks);
                failures[trial] = result.Reason is { } cause ? new(seed + trial, perturbation, cause) : null;
            });
        }
        catch (AggregateException error) when (error.InnerException is InputException input)
        {
            throw input;
        }

        cancellation.ThrowIfCancellationRequested();
        return new(trials, [.. failures.OfType<TrialFailure>()], ticks);
    }

    /// <summary>One run: on a perturbed robot, or with none on the exact one, without delay or noise.</summary>
    public RunResult Trial(Perturbation? perturbation = null, RunLog? log = null, CancellationToken cancellation = default)
    {
        var link = Sensors with { Rate = Controller.Rate, BodyValid = Sensors.BodyValid && !Controller.JointsOnly };
        using var simulator = Simulation.Simulator.Create(Simulator, plan, link, perturbation);
        using var controller = Control.Controller.Create(plan, Controller with { VirtualClock = true }, Replanner);
        return ControlLoop.Run(plan, controller, simulator, new() { Log = log }, cancellation);
    }
}
