using System.Diagnostics;

namespace Jerboa.Control;

/// <summary>
/// Runs a controller against a driver: stopped, then controlled, then damped, then stopped again. The first fault ends
/// control for good. A tick allocates nothing and touches no file.
/// </summary>
public sealed class ControlLoop
{
    // Stop commands are repeated until this many are answered, for at most this long [s].
    private const int StopAnswers = 5;
    private const double StopPatience = 1;

    // Time for the body to sink onto its damped legs [s].
    private const double SinkTime = 0.5;

    private readonly Plan plan;
    private readonly IController controller;
    private readonly IDriver driver;
    private readonly ISimulator? simulator;
    private readonly LoopOptions options;
    private readonly StateGuard stateGuard;
    private readonly CommandGuard commandGuard;
    private readonly TorqueWatch torqueWatch;
    private readonly Histogram computeTimes = new(), exchangeTimes = new();
    private readonly List<string> warnings = [];
    private readonly double period, longestFlight;
    private Pacer? pacer;
    private RobotState state;
    private Sample latest;
    private bool energised;

    // On the run's clock [s]: now, when control began, and when the last fresh state came.
    private double now, start, heard;
    private long ticks, lostStates;

    private ControlLoop(Plan plan, IController controller, IDriver driver, LoopOptions options)
    {
        (this.plan, this.controller, this.driver, this.options) = (plan, controller, driver, options);
        simulator = driver as ISimulator;
        stateGuard = new(plan, options.JointLimits);
        commandGuard = new(plan.Robot);
        torqueWatch = new(plan.Robot);
        period = 1 / driver.Rate;
        longestFlight = plan.Trajectory.Phases.Max(phase => phase.IsFlight ? phase.Duration : 0);
    }

    /// <summary>
    /// Runs a plan to its end on the calling thread, and leaves the motors stopped whatever happens. Any driver but a
    /// simulator is refused a plan that fails its check, and a robot that is far from a valid starting stance.
    /// </summary>
    /// <param name="plan">The plan that the controller follows.</param>
    /// <param name="controller">A controller that has not run yet.</param>
    /// <param name="driver">The robot.</param>
    /// <param name="options">Clock, limits and log.</param>
    /// <param name="cancellation">Stops the run as a fault does.</param>
    public static RunResult Run(
        Plan plan, IController controller, IDriver driver, LoopOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        if (driver is not ISimulator && Preflight.CheckPlan(plan, options.JointLimits) is { } refusal)
        {
            return RunResult.Refused(refusal);
        }

        var loop = new ControlLoop(plan, controller, driver, options);
        if ((options.Clock ?? (driver is ISimulator ? LoopClock.Robot : LoopClock.Host)) == LoopClock.Robot)
        {
            return loop.Run(cancellation);
        }

        var timer = options.Timer ?? new HostTimer();
        using var realTime = timer is HostTimer ? new RealTimeScope(GarbageAllowance(plan), loop.warnings.Add) : null;
        loop.pacer = new(timer, driver.Rate);
        return loop.Run(cancellation);
    }

    /// <summary>Room for a replanner's garbage at every landing [bytes]. Only what it uses becomes resident.</summary>
    private static long GarbageAllowance(Plan plan) => 32L * Math.Clamp(plan.Jumps, 1, 16) << 20;

    private RunResult Run(CancellationToken cancellation)
    {
        int collections = GC.CollectionCount(0);
        Fault? fault;
        try
        {
            fault = Open(cancellation) ?? Control(cancellation);
        }
        catch (Exception error)
        {
            fault = error is IOException
                ? new(FaultKind.Link, error.Message)
                : new(FaultKind.Exception, $"{error.GetType().Name}: {error.Message}");
        }

        // Taken now: the motors' going limp is no part of the verdict, and a stop clears a drive's fault code.
        var (final, collision, missed) = (latest, simulator?.Collision, pacer?.Missed ?? 0);
        Close(damp: energised && (fault is not null || pacer is not null));
        var lateness = pacer?.Lateness.Percentiles ?? default;
        return new()
        {
            Fault = fault,
            Reason = Arrival.Judge(plan, final, collision, fault?.Reason ?? controller.Reason),
            Final = final,
            Ticks = ticks,
            MissedTicks = missed,
            LostStates = lostStates,
            LimitedTicks = commandGuard.LimitedTicks,
            Dropped = driver.Dropped,
            Timing = new(computeTimes.Percentiles, exchangeTimes.Percentiles, lateness, GC.CollectionCount(0) - collections),
            Warnings = warnings,
        };
    }

    private Fault? Open(CancellationToken cancellation)
    {
        int answers = 0;
        for (int tick = 0; tick * period < StopPatience && answers < StopAnswers && !cancellation.IsCancellationRequested; tick++)
        {
            answers += Exchange(default) ? 1 : 0;
        }

        start = now;
        if (answers < StopAnswers)
        {
            return cancellation.IsCancellationRequested
                ? Interrupt
                : Diagnosed(new(FaultKind.Feedback, "the robot does not answer"));
        }

        var fault = Diagnosed(StateGuard.CheckSound(state)) ?? (simulator is null ? Preflight.CheckStance(plan, state) : null);
        if (fault is not null)
        {
            Record(Measured());
        }

        if (plan.Robot.Body is { HasAbduction: true } && state.Motors is null)
        {
            warnings.Add("the robot has twelve joints, but its driver serves four: nothing holds its roll and heading");
        }

        return fault;
    }

    private Fault? Control(CancellationToken cancellation)
    {
        RobotCommand command = default;
        double end = double.PositiveInfinity;
        for (bool fresh = true; !cancellation.IsCancellationRequested; fresh = Send(command))
        {
            ticks++;
            lostStates += fresh ? 0 : 1;
            if (fresh)
            {
                long began = Stopwatch.GetTimestamp();
                if (Tick(ref command, ref end) is { } fault)
                {
                    return fault;
                }

                computeTimes.Add(SecondsSince(began));
                if (now >= end || simulator?.Collision is not null)
                {
                    return null;
                }

                energised |= command.Run;
            }

            // Tested after the wait: a process that was suspended in it must not wake up and send an old torque.
            AwaitTick();
            if (now - heard > options.FeedbackTimeout && (pacer is not null || !fresh))
            {
                return Silence(now - heard);
            }
        }

        return Interrupt;
    }

    /// <summary>From a fresh state to a guarded command. Sets when control ends [s], once the robot is at rest.</summary>
    private Fault? Tick(ref RobotCommand command, ref double end)
    {
        // A state that comes after a long gap is a fault too: the robot ran blind meanwhile.
        double time = now - start, gap = time - latest.Time;
        var fault = gap > options.FeedbackTimeout
            ? Silence(gap)
            : Diagnosed(stateGuard.Check(time, state) ?? torqueWatch.Check(gap, command, state));
        if (fault is not null)
        {
            Record(Measured());
            return fault;
        }

        if (controller.Update(time, state, out command) != ControlStatus.Running)
        {
            end = Math.Min(end, now + options.Hold);
        }

        Record(simulator?.Truth ?? LogRows.Estimated(controller.Estimate, state));
        return stateGuard.CheckTracking(time, controller.TrackingError, atRest: double.IsFinite(end))
            ?? commandGuard.Limit(state, ref command);
    }

    private void Close(bool damp)
    {
        bool airborne = !(latest.Back.Contact && latest.Front.Contact);
        double until = damp ? SinkTime + (airborne ? longestFlight : 0) : 0;
        bool fresh = false;
        for (int tick = 0; tick * period < until; tick++)
        {
            fresh = TryExchange(commandGuard.Damping(fresh ? state : default));
            if (fresh)
            {
                Record(Measured());
            }
        }

        int answers = 0;
        for (int tick = 0; tick * period < StopPatience && answers < StopAnswers; tick++)
        {
            answers += TryExchange(default) ? 1 : 0;
        }

        if (energised && answers == 0)
        {
            warnings.Add("the stop commands were not answered: only the drives' watchdogs hold the motors off, so cut the power");
        }
    }

    /// <summary>Waits for the tick and sends the command. Returns whether <see cref="state"/> is fresh.</summary>
    private bool Exchange(in RobotCommand command)
    {
        AwaitTick();
        return Send(command);
    }

    private void AwaitTick() => now = pacer?.Wait() ?? now + period;

    private bool Send(in RobotCommand command)
    {
        long began = Stopwatch.GetTimestamp();
        bool answered = driver.Exchange(command, out var answer);
        exchangeTimes.Add(SecondsSince(began));

        // An answer whose time stands still repeats old measurements; but a stopped robot's clock may be held.
        if (!answered || (command.Run && answer.Time <= state.Time))
        {
            return false;
        }

        state = answer;
        heard = now = pacer is null && double.IsFinite(answer.Time) ? answer.Time : now;
        return true;
    }

    private bool TryExchange(in RobotCommand command)
    {
        try
        {
            return Exchange(command);
        }
        catch (Exception)
        {
            // Nothing may keep the next command from being tried: the link can come back.
            return false;
        }
    }

    private void Record(in Sample sample)
    {
        latest = sample with { Time = now - start };
        options.Log?.Append(latest, mayWait: pacer is null);
    }

    private Sample Measured() => simulator?.Truth ?? LogRows.Measured(latest, state);

    private static Fault Interrupt => new(FaultKind.Interrupt, "interrupted");

    private Fault? Silence(double seconds) => Diagnosed(new(FaultKind.Feedback, $"no fresh feedback for {1e3 * seconds:F0} ms"));

    private Fault? Diagnosed(Fault? fault) =>
        fault is { Kind: FaultKind.Drive or FaultKind.Feedback } && driver.Diagnosis is { } detail
            ? fault with { Reason = $"{fault.Reason}: {detail}" }
            : fault;

    private static double SecondsSince(long timestamp) => (double)(Stopwatch.GetTimestamp() - timestamp) / Stopwatch.Frequency;
}
