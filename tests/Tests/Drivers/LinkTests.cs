using System.Net;
using System.Net.Sockets;
using Jerboa.Control;
using Jerboa.Drivers;

namespace Jerboa.Tests.Drivers;

[NonParallelizable] // Its links time out on the host's clock.
public class LinkTests
{
    private static readonly Plan Plan = Hop.Paper.Plan();

    [Test]
    public void LateRepeatedMalformedAndForeignPacketsAreDroppedAndCounted()
    {
        using UdpClient robot = Loopback(), stranger = Loopback();
        using var driver = new UdpDriver((IPEndPoint)robot.Client.LocalEndPoint!, LoopClock.Robot);
        IPEndPoint? host = null;
        Assert.That(driver.Exchange(default, out _), Is.False);
        robot.Receive(ref host);

        // Each answer is queued before its exchange, so nothing depends on timing.
        robot.Send(State(2, 2), host);
        Assert.That(driver.Exchange(default, out _));
        stranger.Send(State(3, -1), host);
        byte[][] bad = [State(1, -1), State(2, -1), State(9, -1), State(3, -1)[1..], [.. State(3, -1), 0], new byte[92], []];
        Array.ForEach([.. bad, State(3, 3)], packet => robot.Send(packet, host));
        Assert.That(driver.Exchange(default, out var state));
        Assert.That(state.Time, Is.EqualTo(3));
        Assert.That(driver.Dropped, Is.EqualTo(new DroppedPackets(Late: 1, Repeated: 1, Malformed: 4, Foreign: 2)));
    }

    [Test]
    public void StrayLinesAreDroppedAndCounted()
    {
        var emulator = CanEmulator.For("mit", Plan);
        string stray = $"t0006017FFF7FF7FF\rt0006097FFF7FF7FF\rT0000000100\rt00060G\r\az\r\r{new string('x', 1100)}\r";
        var link = new DirectLink(text => emulator.Receive(text).Insert(22, stray));
        using var driver = emulator.Setup.Open(link, Plan.Robot.TorqueLimit, LoopClock.Host);
        Assert.That(driver.Exchange(default, out var state));
        Assert.That(state.Joints[0].Position, Is.EqualTo(Plan.Trajectory.At(0).Back.Angles.Hip).Within(1e-3));
        Assert.That(driver.Dropped,
            Has.Property("Repeated").EqualTo(1).And.Property("Foreign").EqualTo(2).And.Property("Malformed").AtLeast(3));
    }

    [Test]
    public void AfterOneLateAnswerFeedbackIsFreshAgain([Values] bool beforeTheNextFrames)
    {
        // Each drive's angle counts the frames that it has had, and the fourth drive's third answer is held up.
        var setup = CanEmulator.For("mit", Plan).Setup;
        int frames = 0;
        var link = new DirectLink(_ =>
        {
            frames++;
            string overdue = frames == 4 && !beforeTheNextFrames ? Answer(4, 3) : "";
            return overdue + string.Concat(Enumerable.Range(1, frames == 3 ? 3 : 4).Select(id => Answer(id, frames)));
        })
        { Piece = Answer(1, 1).Length };
        using var driver = setup.Open(link, Plan.Robot.TorqueLimit, LoopClock.Host);
        for (int tick = 1; tick <= 6; tick++)
        {
            link.Deliver(tick == 4 && beforeTheNextFrames ? Answer(4, 3) : "");
            Assert.That(driver.Exchange(default, out var state));
            double frame = (setup.Motors[3].ToDrive(state.Joints[3].Position) + 12.5) / 25 * 65535 / 0x100 - 0x80;
            Assert.That(frame, Is.EqualTo(tick == 3 ? 2 : tick).Within(0.01), $"at tick {tick}");
        }

        Assert.That(driver.Dropped, Is.EqualTo(new DroppedPackets { Late = 1 }));

        static string Answer(int id, int frame) => $"t0006{id:X2}{0x80 + frame:X2}007FF7FF\r";
    }

    [Test]
    public void TheExampleMotorFilesLeaveTheBusTimeToAnswer([Values("moteus", "mit")] string kind)
    {
        var emulator = CanEmulator.For(kind, Plan);
        using var driver = emulator.Setup.Open(new DirectLink(emulator.Receive), Plan.Robot.TorqueLimit, LoopClock.Host);
        driver.Exchange(new(true, default), out _);
        Assert.That(emulator.BusTime, Is.InRange(0.8e-3, 1e-9 * new AnswerTimeout(driver.Rate, LoopClock.Host).Wait));
    }

    [Test]
    public void AnAdapterThatTakesHalfALineNeverSeesABrokenOne()
    {
        var emulator = CanEmulator.For("moteus", Plan);
        string wire = "";
        var link = new DirectLink(text => emulator.Receive((wire += text)[^text.Length..])) { Room = 7 };
        using var driver = emulator.Setup.Open(link, Plan.Robot.TorqueLimit, LoopClock.Host);
        for (int tick = 0; tick < 100; tick++)
        {
            driver.Exchange(default, out _);
        }

        Assert.That(wire.Split('\n')[..^1], Has.Length.AtLeast(8).And.All.Match("^can send 800[1-4] 01000011001f01110f505050$"));
    }

    [Test]
    public void APortIsRefusedWhenItIsMissingNoPortOrInUse()
    {
        using var folder = new ScratchFolder();
        using var terminal = new PseudoTerminal(_ => "");
        using var first = new SerialLink(terminal.Path, 115200);
        first.Open();
        Assert.That(Refusal(folder["absent"]), Does.Contain("No such file"));
        Assert.That(Refusal(folder.Write("notes.txt", "")), Does.EndWith("is not a serial port"));
        Assert.That(Refusal(terminal.Path), Does.EndWith("is in use by another program"));

        static string Refusal(string port) => Assert.Throws<IOException>(new SerialLink(port, 115200).Open)!.Message;
    }

    [Test]
    public void LockStepWaitsLongUntilALossIsProvedAndNotAtAllOnADeadLink()
    {
        var timeout = new AnswerTimeout(4000, LoopClock.Robot);
        Assert.That(timeout.Wait, Is.EqualTo(500_000_000));
        timeout.Missed();
        timeout.Answered(overdueCame: true);
        Assert.That(timeout.Wait, Is.EqualTo(500_000_000));
        timeout.Missed();
        timeout.Answered(overdueCame: false);
        Assert.That(timeout.Wait, Is.LessThan(50_000_000));
        long waited = 0;
        for (; timeout.Wait > 250_000; timeout.Missed())
        {
            waited += timeout.Wait;
        }

        Assert.That(1e-9 * waited, Is.InRange(2, 2.5));
    }

    [Test]
    public void TheServedRobotObeysOneClientAndStopsWhenItFallsSilent()
    {
        using var recorder = new RecordingDriver(Plan, 1000);
        using (var emulator = new UdpEmulator(recorder, LoopClock.Host))
        {
            using UdpDriver owner = new(emulator.Address, LoopClock.Robot), other = new(emulator.Address);
            RobotState opened = default;
            Assert.That(SpinWait.SpinUntil(() => owner.Exchange(default, out opened), TimeSpan.FromSeconds(30)));
            other.Exchange(new RobotCommand(true, default).With(0, new(0, 0, 0, 0, 7)), out _);
            owner.Exchange(new(true, default), out _);

            // The robot's own clock decides when the watchdog has had its time.
            Assert.That(SpinWait.SpinUntil(() => recorder.Commands.Count > 1000 * opened.Time + 1000, TimeSpan.FromSeconds(30)));
        }

        Assert.That(recorder.Commands.Select(command => command.Joints[0].Torque), Has.All.Zero);
        Assert.That(recorder.Commands.Count(command => command.Run), Is.AtMost(27));
        Assert.That(recorder.Commands[^1].Run, Is.False);
    }

    private static UdpClient Loopback() => new(new IPEndPoint(IPAddress.Loopback, 0)) { Client = { ReceiveTimeout = 30_000 } };

    private static byte[] State(uint sequence, double time)
    {
        byte[] packet = new byte[UdpPackets.Size];
        UdpPackets.Write(packet, sequence, default(RobotState) with { Time = time });
        return packet;
    }
}
