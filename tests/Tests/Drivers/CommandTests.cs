using System.Diagnostics;
using Jerboa.Control;

namespace Jerboa.Tests.Drivers;

/// <summary>run, serve and monitor as processes.</summary>
[Parallelizable(ParallelScope.Children)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class CommandTests : IDisposable
{
    private static readonly Plan Plan = Hop.Paper.Plan();
    private static readonly string Program = Checkout.Built("jerboa");

    private readonly ScratchFolder folder = new();

    public CommandTests() => Plan.Save(folder["plan.json"]);

    public void Dispose() => folder.Dispose();

    [Test]
    public void ASimulatedRunReportsTheGoalAndLogsEveryTick()
    {
        var outcome = Jerboa("run plan.json --driver sim --log logs/run.csv --json");
        Assert.That(outcome.Exit, Is.Zero, outcome.Error);
        Assert.That(outcome.Json.GetProperty("reached_goal").GetBoolean());
        Assert.That(outcome.Json.GetProperty("fault").GetString(), Is.Null);
        Assert.That(outcome.Json.GetProperty("missed_ticks").GetInt32(), Is.Zero);
        var log = TrajectoryCsv.Load(folder["logs/run.csv"]);
        Assert.That(log, Has.Count.EqualTo(outcome.Json.GetProperty("ticks").GetInt32()));
        Assert.That(log.Any(row => !row.Back.Contact && !row.Front.Contact));
    }

    [Test]
    public void ARehearsalCountsItsTrials()
    {
        var outcome = Jerboa("run plan.json --driver sim --trials 2 --seed 5 --gain stance_frequency=25 --json");
        Assert.That(outcome.Json.GetProperty("trials").GetInt32(), Is.EqualTo(2));
        Assert.That(outcome.Json.GetProperty("successes").GetInt32() + outcome.Json.GetProperty("failures").GetArrayLength(),
            Is.EqualTo(2));
        Assert.That(outcome.Json.GetProperty("suspects").ValueKind, Is.EqualTo(System.Text.Json.JsonValueKind.Array));
        Assert.That(outcome.Exit, Is.EqualTo(outcome.Json.GetProperty("reached_goal").GetBoolean() ? 0 : 1));
    }

    [Test]
    public void AServedSimulatorLandsOneRunAfterAnotherEvenWithAFullDisk()
    {
        using var server = Start("serve plan.json --listen 127.0.0.1:0");
        try
        {
            string address = server.StandardOutput.ReadLine()!.Split(' ')[^1];
            Assert.That(Jerboa($"run plan.json --driver {address} --clock robot").Output, Does.StartWith("At rest in the goal"));
            var full = Jerboa($"run plan.json --driver {address} --clock robot --log /dev/full");
            Assert.That(full.Exit, Is.Zero, full.Output);
            Assert.That(full.Error, Does.Contain("the log is incomplete: No space left"));
        }
        finally
        {
            Assert.That(Signal(server, "TERM"), Is.Zero);
        }
    }

    [Test]
    public void ASignalStopsTheMotorsAndSavesTheLastSeconds([Values("INT", "TERM", "HUP", "QUIT", "TSTP")] string signal)
    {
        using var recorder = new RecordingDriver(Plan, 4000);
        using var emulator = new UdpEmulator(recorder);
        using var run = Start($"run plan.json --driver udp://{emulator.Address} --clock robot --hold 3600 --json");
        SpinWait.SpinUntil(() => recorder.RunTime > 0.1 || run.HasExited);
        Assert.That(Signal(run, signal), Is.EqualTo(4));
        Assert.That(recorder.Story, Is.EqualTo("stop control damp stop"));
        var result = System.Text.Json.JsonElement.Parse(run.StandardOutput.ReadToEnd());
        Assert.That(result.GetProperty("fault").GetString(), Is.EqualTo("interrupted"));
        var saved = TrajectoryCsv.Load(result.GetProperty("fault_log").GetString()!);
        double stopped = result.GetProperty("seconds").GetDouble();
        Assert.That(saved[0].Time, Is.AtMost(Math.Max(0, stopped - 4)));
        Assert.That(saved[^1].Time, Is.GreaterThan(stopped + 0.4));
    }

    [Test]
    public void APlanThatFailsItsCheckReachesNoRobotWhateverItClaims()
    {
        (Plan with { Robot = Plan.Robot with { TorqueLimit = new(1, 1) } }).Save(folder["plan.json"]);
        using var recorder = new RecordingDriver(Plan, 4000);
        using var emulator = new UdpEmulator(recorder);
        var outcome = Jerboa($"run plan.json --driver udp://{emulator.Address} --arm --json");
        Assert.That(outcome.Exit, Is.EqualTo(1));
        Assert.That(outcome.Json.GetProperty("fault").GetString(), Does.Contain("fails its check"));
        Assert.That(recorder.Commands, Is.Empty);
    }

    [Test]
    public void MotorsNeedArmingAndTheMonitorNeverTurnsThemOn([Values("moteus", "mit")] string kind)
    {
        var emulator = CanEmulator.For(kind, Plan);
        using var terminal = new PseudoTerminal(emulator.Receive);
        WriteMotorFile(emulator, terminal);
        var unarmed = Jerboa("run plan.json --driver motors.yaml");
        Assert.That((unarmed.Exit, emulator.Recorder.Commands.Count), Is.EqualTo((2, 1)));
        Assert.That(unarmed.Error, Does.Contain("--arm"));

        var reading = Jerboa("monitor --driver motors.yaml --json").Json;
        var stance = Plan.Trajectory.At(0);
        for (int joint = 0; joint < 4; joint++)
        {
            double angle = reading.GetProperty(Joint.Keys[joint]).GetProperty("position").GetDouble();
            Assert.That(angle, Is.EqualTo(stance[Joint.LegOf(joint)].Angles.Of(joint)).Within(1e-3));
        }

        Assert.That(emulator.Recorder.Story, Is.EqualTo("stop"));
    }

    /// <summary>
    /// In real time, where a busy machine may cause a fault before the signal does. The wire must look the same.
    /// </summary>
    [Test]
    public void ArmedMotorsRunAndAreLeftOff([Values("moteus", "mit")] string kind)
    {
        var emulator = CanEmulator.For(kind, Plan);
        using var terminal = new PseudoTerminal(emulator.Receive);
        WriteMotorFile(emulator, terminal);
        using var run = Start("run plan.json --driver motors.yaml --arm --hold 3600 --timeout 10");
        SpinWait.SpinUntil(() => emulator.Recorder.RunTime > 0.02 || run.HasExited);
        Assert.That(Signal(run, "TERM"), Is.EqualTo(4));
        Assert.That(SpinWait.SpinUntil(() => emulator.Shafts.All(shaft => shaft is null), TimeSpan.FromSeconds(30)));
        terminal.Dispose();
        Assert.That(emulator.Recorder.Story, Is.EqualTo("stop control damp stop"));
    }

    [TestCase("--driver simulator", "must be sim, mujoco")]
    [TestCase("--driver udp://127.0.0.1", "needs a host and a port")]
    [TestCase("--driver sim --trials 2 --log a.csv", "--log is for one run")]
    [TestCase("--driver sim --conditions field", "--conditions needs")]
    [TestCase("--driver sim --log plan.json", "is also an input")]
    [TestCase("--driver udp://127.0.0.1:9 --pose", "--pose is for sim and mujoco")]
    [TestCase("--driver sim --gain stiff", "NAME=NUMBER")]
    public void BadOptionsAreRefused(string options, string message)
    {
        var outcome = Jerboa($"run plan.json {options}");
        Assert.That(outcome.Exit, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(message));
    }

    private static int Signal(Process process, string signal)
    {
        Shell.Run("sh", "-c", $"kill -{signal} {process.Id}");
        if (!process.WaitForExit(TimeSpan.FromMinutes(1)))
        {
            process.Kill();
            process.WaitForExit();
        }

        return process.ExitCode;
    }

    private void WriteMotorFile(CanEmulator emulator, PseudoTerminal terminal) => folder.Write(
        "motors.yaml",
        File.ReadAllText(emulator.Setup.File).Replace(emulator.Setup.Port, terminal.Path, StringComparison.Ordinal));

    private Outcome Jerboa(string arguments) => Shell.RunIn(folder.Root, Program, arguments.Split(' '));

    /// <summary>A signal that the test runner ignores, as under nohup, would be ignored by its children too.</summary>
    private Process Start(string arguments) =>
        Shell.Start(folder.Root, "env", ["--default-signal", Program, .. arguments.Split(' ')]);
}
