using System.Net;
using Jerboa.Control;
using Jerboa.Drivers;

namespace Jerboa.Support;

/// <summary>A UDP robot on a free loopback port, served by a thread until disposal.</summary>
internal sealed class UdpEmulator : IDisposable
{
    private readonly UdpRobot robot;
    private readonly CancellationTokenSource closing = new();
    private readonly Thread thread;

    public UdpEmulator(IDriver simulator, LoopClock clock = LoopClock.Robot, bool isQuadruped = false)
    {
        robot = new(new(IPAddress.Loopback, 0), () => simulator, clock) { IsQuadruped = isQuadruped };
        thread = new(() => robot.Serve(closing.Token));
        thread.Start();
    }

    public IPEndPoint Address => robot.Address;

    public void Dispose()
    {
        closing.Cancel();
        thread.Join();
        robot.Dispose();
        closing.Dispose();
    }
}
