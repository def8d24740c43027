using Jerboa.Control;

namespace Jerboa.Drivers;

/// <summary>
/// Four drives on a CAN bus behind a serial adapter. Each exchange sends every drive one frame and collects the answers.
/// </summary>
internal sealed class CanDriver : IDriver
{
    // A drive's last state is carried forward at its speed for at most this many exchanges.
    private const int LongestGap = 3;

    // A flood of lines may not hold up a tick.
    private const int MostReadsPerExchange = 64;

    private readonly MotorSetup setup;
    private readonly ICanProtocol protocol;
    private readonly ISerialLink link;
    private readonly Patience patience;
    private readonly Drive[] drives = [.. Enumerable.Range(0, Joint.Count).Select(_ => new Drive())];
    private readonly byte[] output = new byte[1024], input = new byte[2048];
    private Memory<byte> unsent;
    private int buffered;
    private long exchanges;
    private bool greeted;
    private DroppedPackets dropped;

    public CanDriver(MotorSetup setup, ICanProtocol protocol, ISerialLink link, LoopClock clock)
    {
        (this.setup, this.protocol, this.link, patience) = (setup, protocol, link, new(setup.Rate, clock));
        link.Open();
    }

    public double Rate => setup.Rate;

    public DroppedPackets Dropped => dropped;

    public string? Diagnosis
    {
        get
        {
            var troubles = drives.Select((drive, joint) => (drive.Fault ?? (IsSilent(drive) ? "is silent" : null)) is { } trouble
                ? $"the {Joint.Names[joint]} (ID {setup.Motors[joint].Id}) {trouble}"
                : null);
            return string.Join("; ", troubles.OfType<string>()) is { Length: > 0 } all ? all : null;
        }
    }

    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        exchanges++;
        if (!link.IsOpen)
        {
            // A loose plug may come back in time to carry the stop commands.
            (unsent, buffered, greeted) = (default, 0, false);
            link.Open();
        }

        Send(command);
        Receive(Libc.Now + patience.Wait);

        Joints<JointState> joints = default;
        bool news = false, silent = false, fault = false;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var drive = drives[joint];
            double age = (exchanges - drive.Heard) / Rate;
            joints[joint] = drive.State with { Position = drive.State.Position + age * drive.State.Velocity };
            news |= age == 0;
            silent |= IsSilent(drive);
            fault |= drive.Fault is not null;
        }

        state = new(exchanges / Rate, joints, false, default, default, fault);
        return news && !silent;
    }

    public void Dispose() => link.Dispose();

    private bool IsSilent(Drive drive) => exchanges - drive.Heard > LongestGap;

    /// <summary>
    /// Half a line is always finished before a new one begins: an adapter would read the two as one wild command.
    /// </summary>
    private void Send(in RobotCommand command)
    {
        if (!Flush())
        {
            return;
        }

        var lines = new ByteWriter(output);
        lines.Bytes(greeted ? [] : protocol.Greeting);
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            protocol.Write(ref lines, joint, command.Run ? setup.Motors[joint].ToDrive(command.Joints[joint]) : null);
            drives[joint].Owed = Math.Min(drives[joint].Owed + 1, LongestGap);
        }

        (unsent, greeted) = (output.AsMemory(0, lines.Length), true);
        Flush();
    }

    private bool Flush()
    {
        unsent = unsent[(unsent.IsEmpty ? 0 : link.Write(unsent.Span))..];
        return unsent.IsEmpty;
    }

    private void Receive(long deadline)
    {
        for (int reads = 0; reads < MostReadsPerExchange && !AllAnswered(); reads++)
        {
            int count = link.Read(input.AsSpan(buffered), deadline);
            if (count == 0)
            {
                break;
            }

            // An SLCAN adapter reports an error with a bell, and no line end.
            var rest = input.AsSpan(0, buffered + count);
            for (int end; (end = rest.IndexOfAny("\r\n\a"u8)) >= 0; rest = rest[(end + 1)..])
            {
                Take(rest[..(rest[end] == '\a' ? end + 1 : end)]);
            }

            bool endless = rest.Length > input.Length / 2;
            dropped.Malformed += endless ? 1 : 0;
            buffered = endless ? 0 : rest.Length;
            rest.CopyTo(input);
        }

        if (AllAnswered())
        {
            patience.Answered(overdueCame: false);
        }
        else
        {
            patience.Missed();
        }
    }

    private bool AllAnswered()
    {
        bool all = true;
        foreach (var drive in drives)
        {
            all &= drive.Heard == exchanges;
        }

        return all;
    }

    private void Take(ReadOnlySpan<byte> line)
    {
        DriveAnswer answer = default;
        switch (line.IsEmpty ? LineKind.Receipt : protocol.Read(line, out answer))
        {
            case LineKind.Foreign:
                dropped.Foreign++;
                break;
            case LineKind.Malformed:
                dropped.Malformed++;
                break;
            case LineKind.Answer when drives[answer.Joint].Owed == 0:
                dropped.Repeated++;
                break;
            case LineKind.Answer:
                // CAN answers carry no sequence number: of two in one exchange, the first was late. Its fault still counts.
                var drive = drives[answer.Joint];
                bool second = drive.Heard == exchanges;
                dropped.Late += second ? 1 : 0;
                drive.Fault = answer.Fault ?? (second ? drive.Fault : null);
                drive.State = setup.Motors[answer.Joint].ToJoint(answer.State);
                drive.Heard = exchanges;
                drive.Owed--;
                break;
        }
    }

    private sealed class Drive
    {
        public JointState State { get; set; }

        public string? Fault { get; set; }

        /// <summary>The exchange in which it last answered.</summary>
        public long Heard { get; set; } = -LongestGap - 1;

        /// <summary>Answers that may still come.</summary>
        public int Owed { get; set; }
    }
}
