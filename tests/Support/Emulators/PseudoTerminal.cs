using System.Runtime.InteropServices;
using System.Text;
using Jerboa.Drivers;

namespace Jerboa.Support;

/// <summary>A serial port with an emulated adapter behind it, served by a thread. Disposing it pulls the plug.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int Flags = Libc.ReadWrite | Libc.NoControllingTerminal | Libc.CloseOnExec;

    // The port is held open here too: with no one at that end, this one would read as hung up.
    private readonly int master = Libc.open("/dev/ptmx", Flags), port;
    private readonly Thread thread;
    private volatile bool closing;

    public PseudoTerminal(Func<string, string> adapter)
    {
        byte[] name = new byte[64];
        if (unlockpt(master) != 0 || ptsname_r(master, name, name.Length) != 0)
        {
            throw new IOException("No pseudo-terminal could be made.");
        }

        Path = Encoding.ASCII.GetString(name).TrimEnd('\0');
        port = Libc.open(Path, Flags);
        thread = new(() => Serve(adapter));
        thread.Start();
    }

    public string Path { get; }

    public void Dispose()
    {
        if (!closing)
        {
            closing = true;
            thread.Join();
            _ = Libc.close(master) + Libc.close(port);
        }
    }

    private void Serve(Func<string, string> adapter)
    {
        byte[] buffer = new byte[4096];
        while (!closing)
        {
            if (Libc.WaitForInput(master, Libc.Now + 10_000_000) && Libc.read(master, buffer, buffer.Length) is > 0 and var count)
            {
                byte[] answer = Encoding.ASCII.GetBytes(adapter(Encoding.ASCII.GetString(buffer, 0, (int)count)));
                Libc.write(master, answer, answer.Length);
            }
        }
    }

    [DllImport("libc")]
    private static extern int unlockpt(int master);

    [DllImport("libc")]
    private static extern int ptsname_r(int master, byte[] name, nint length);
}
