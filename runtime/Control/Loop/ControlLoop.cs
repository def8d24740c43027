using System.Diagnostics;

namespace Jerboa.Control;

/// <summary>
/// Runs a controller against a driver: stopped, then controlled, then damped, then stopped again. The first fault ends
/// control for good. A tick allocates nothing and touches no file.
/// </summary>
public sealed class ControlLoop
{
    // Time for the body to sink onto its damped legs [s].
    private const double SinkTime = 0.5;

    // The longest that an interrupt waits for a run or a flip to come to rest, in units of the robot's time scale.
    private const double BrakingTime = 10;

    // Room for a replanner's garbage [bytes] at each landing, up to a number of them.
    private const long GarbagePerJump = 32 << 20;
    private const int MostGarbageJumps = 16;

    private readonly Plan plan;
    private readonly IDriver driver;
    private readonly ISimulator? simulator;
    private readonly LoopOptions options;
    private readonly StateGuard stateGuard;
    private readonly CommandGuard commandGuard;
    private readonly TorqueWatch torqueWatch;
    private readonly Histogram computeTimes = new();
    private readonly List<string> warnings = [];
    private readonly double longestFlight;
    private readonly Pacer? pacer;
    private readonly RobotLink link;
    private IController controller;
    private SafeSequence? sequence;
    private Sample latest;
    private bool energised;

    // When control began, on the run's clock [s].
    private double start;

    // The greatest z that was recorded [m].
    private double highest = double.NegativeInfinity;

    // When control ends, on the run's clock [s]. It is set once the robot is at rest.
    private double end = double.PositiveInfinity;

    // When an interrupt must take effect, on the run's clock [s].
    private double brakingEnd = double.PositiveInfinity;
    private long ticks, lostStates;

    private ControlLoop(Plan plan, IController controller, IDriver driver, LoopOptions options)
    {
        this.plan = plan;
        this.controller = controller;
        this.driver = driver;
        this.options = options;
        simulator = driver as ISimulator;
        stateGuard = new(plan, options.JointLimits);
        commandGuard = new(plan.Robot);
        torqueWatch = new(plan.Robot);
        var usualClock = simulator is null ? LoopClock.Host : LoopClock.Robot;
        bool realTime = (options.Clock ?? usualClock) == LoopClock.Host;
        pacer = realTime ? new(options.Timer ?? new HostTimer(), driver.Rate) : null;
        link = new(driver, pacer);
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
    /// <param name="cancellation">Stops the run as a fault does, once a bounding or flipping robot is at rest.</param>
    public static RunResult Run(
        Plan plan, IController controller, IDriver driver, LoopOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        if (driver is not ISimulator && Preflight.CheckPlan(plan, options.JointLimits, cancellation) is { } refusal)
        {
            return RunResult.Refused(refusal);
        }

        if (driver is ISelfDriven robot)
        {
            if (robot.TakeOver(plan, cancellation) is { } obstacle)
            {
                return RunResult.Refused(obstacle);
            }

            options = options with { Go = options.Go ?? new() };
        }

        var loop = new ControlLoop(plan, controller, driver, options);
        using var realTime = loop.pacer?.Timer is HostTimer ? new RealTimeScope(GarbageAllowance(plan), loop.warnings.Add) : null;
        loop.pacer?.Restart();
        return loop.Run(cancellation);
    }

    /// <summary>For the whole run [bytes]. Only what it uses becomes resident.</summary>
    private static long GarbageAllowance(Plan plan) => GarbagePerJump * Math.Clamp(plan.Jumps, 1, MostGarbageJumps);

    private RunResult Run(CancellationToken cancellation)
    {
        int collections = GC.CollectionCount(0);
        Fault? fault;
        try
        {
            fault = Open(cancellation) ?? Control(cancellation);
        }
        catch (IOException error)
        {
            fault = new(FaultKind.Link, error.Message);
        }
        catch (Exception error)
        {
            fault = new(FaultKind.Exception, $"{error.GetType().Name}: {error.Message}");
        }

        // Taken now: the motors' going limp is no part of the verdict, and a stop clears a drive's fault code.
        var final = fault is null && sequence?.Arrival is { } arrival ? arrival : latest;
        string? collision = simulator?.Collision;
        long missed = pacer?.Missed ?? 0;

        options.Go?.Stage = RunStage.Stopping;
        if (energised && (fault is not null || pacer is not null || sequence is not null))
        {
            Damp();
        }

        Stop();
        collections = GC.CollectionCount(0) - collections;
        var lateness = pacer?.Lateness.Percentiles ?? default;
        return new()
        {
            Fault = fault,
            Reason = Arrival.Judge(plan, final, collision, CutShort(fault), highest),
            Final = final,
            Ticks = ticks,
            MissedTicks = missed,
            LostStates = lostStates,
            LimitedTicks = commandGuard.LimitedTicks,
            Dropped = driver.Dropped,
            Timing = new(computeTimes.Percentiles, link.ExchangeTimes.Percentiles, lateness, collections),
            Warnings = warnings,
        };
    }

    /// <summary>Why control ended early, or null. What the controller had noticed before a fault is often its cause.</summary>
    private string? CutShort(Fault? fault) => (controller.Reason, fault) switch
    {
        ({ } noticed, not null) => $"{noticed}; then {fault.Reason}",
        _ => fault?.Reason ?? controller.Reason,
    };

    private Fault? Open(CancellationToken cancellation)
    {
        bool answers = link.Greet(cancellation);
        start = link.Now;
        if (!answers)
        {
            return cancellation.IsCancellationRequested
                ? Fault.Interrupt
                : Diagnosed(new(FaultKind.Feedback, "the robot does not answer"));
        }

        var fault = Diagnosed(StateGuard.CheckSound(link.State)) ?? CheckStance();
        if (fault is not null)
        {
            Record(Measured());
        }
        else if (options.Go is not null)
        {
            controller = sequence = SafeSequence.Around(controller, plan, link.State, options);
        }

        if (plan.Robot.Body is { HasAbduction: true } && link.State.Motors is null)
        {
            warnings.Add("the robot has twelve joints, but its driver serves four: nothing holds its roll and heading");
        }

        return fault;
    }

    private Fault? CheckStance()
    {
        if (simulator is not null)
        {
            return null;
        }

        var check = new StanceCheck(plan, options.JointLimits);
        return options.Go is null ? check.Standing(link.State) : check.Resting(link.State);
    }

    private Fault? Control(CancellationToken cancellation)
    {
        RobotCommand command = default;
        bool fresh = true;
        while (!cancellation.IsCancellationRequested || Brakes())
        {
            ticks++;
            lostStates += fresh ? 0 : 1;
            if (fresh)
            {
                long began = Stopwatch.GetTimestamp();
                if (Tick(ref command) is { } fault)
                {
                    return fault;
                }

                computeTimes.AddSince(began);
                if (link.Now >= end || simulator?.Collision is not null)
                {
                    return null;
                }

                energised |= command.Run;
            }

            // Tested after the wait: a process that was suspended in it must not wake up and send an old torque.
            link.AwaitTick();
            if (link.Silence > options.FeedbackTimeout && (pacer is not null || !fresh))
            {
                return Silence(link.Silence);
            }

            fresh = link.Send(command);
        }

        return Fault.Interrupt;
    }

    /// <summary>Whether control goes on after an interrupt.</summary>
    private bool Brakes()
    {
        brakingEnd = Math.Min(brakingEnd, link.Now + BrakingTime * plan.Robot.TimeScale());
        return link.Now < brakingEnd && controller is IBrakes brakes && brakes.Brake(brakingEnd - link.Now);
    }

    /// <summary>From a fresh state to a guarded command.</summary>
    private Fault? Tick(ref RobotCommand command)
    {
        // A state that comes after a long gap is a fault too: the robot ran blind meanwhile.
        double time = link.Now - start, gap = time - latest.Time;
        stateGuard.IsOffPlan = sequence is { IsOffPlan: true };
        var fault = gap > options.FeedbackTimeout
            ? Silence(gap)
            : Diagnosed(stateGuard.Check(time, link.State) ?? torqueWatch.Check(gap, command, link.State));
        if (fault is not null)
        {
            Record(Measured());
            return fault;
        }

        if (controller.Update(time, link.State, out command) != ControlStatus.Running)
        {
            end = Math.Min(end, link.Now + (sequence is null ? options.Hold : 0));
        }

        Record(simulator?.Truth ?? LogRows.Estimated(controller.Estimate, link.State));
        return sequence?.Fault
            ?? stateGuard.CheckTracking(sequence?.JumpTime ?? time, controller.TrackingError, atRest: double.IsFinite(end))
            ?? commandGuard.Limit(link.State, ref command);
    }

    /// <summary>Lets the robot sink onto damped legs, after any flight that it may be in.</summary>
    private void Damp()
    {
        double until = latest.IsOnBothLegs() ? SinkTime : SinkTime + longestFlight;
        bool fresh = false;
        for (int tick = 0; tick * link.Period < until; tick++)
        {
            fresh = link.TryExchange(commandGuard.Damping(fresh ? link.State : default));
            if (fresh)
            {
                Record(Measured());
            }
        }
    }

    private void Stop()
    {
        bool answered = link.Stop();
        if (energised && !answered)
        {
            warnings.Add("the stop commands were not answered: only the drives' watchdogs hold the motors off, so cut the power");
        }
    }

    private void Record(in Sample sample)
    {
        latest = sample with { Time = link.Now - start };
        highest = sample.Pose.Z > highest ? sample.Pose.Z : highest;
        options.Log?.Append(latest, mayWait: pacer is null);
    }

    private Sample Measured() => simulator?.Truth ?? LogRows.Measured(latest, link.State);

    private Fault? Silence(double seconds) => Diagnosed(new(FaultKind.Feedback, $"no fresh feedback for {1e3 * seconds:F0} ms"));

    private Fault? Diagnosed(Fault? fault) =>
        fault is { Kind: FaultKind.Drive or FaultKind.Feedback } && driver.Diagnosis is { } detail
            ? fault with { Reason = $"{fault.Reason}: {detail}" }
            : fault;
}
