using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jerboa.Simulation;

/// <summary>The functions of shim.c, compiled against the installed MuJoCo.</summary>
internal sealed unsafe class MujocoLibrary
{
    private const string Remedy =
        "The mujoco driver needs MuJoCo and a C compiler. On Debian: sudo apt-get install libmujoco-dev gcc";

    private const string FolderVariable = "MUJOCO_PATH";

    private static readonly Lazy<MujocoLibrary> Shared = new(() => new(Compile()));

    private MujocoLibrary(nint library)
    {
        int headers = ((delegate* unmanaged<int>)Export("jerboa_header_version"))();
        int loaded = ((delegate* unmanaged<int>)Export("jerboa_library_version"))();
        if (headers != loaded)
        {
            throw new InputException($"MuJoCo's headers are of version {headers}, but its library is of version {loaded}. "
                + $"Set {FolderVariable} to the folder of one release.");
        }

        Open = (delegate* unmanaged<byte*, double, double*, double*, byte*, int, nint>)Export("jerboa_open");
        Step = (delegate* unmanaged<nint, double*, double*, double*, Xyz*, int*, int>)Export("jerboa_step");
        Affinities = (delegate* unmanaged<nint, int*>)Export("jerboa_affinities");
        Close = (delegate* unmanaged<nint, void>)Export("jerboa_close");

        nint Export(string name) => NativeLibrary.GetExport(library, name);
    }

    /// <exception cref="InputException">MuJoCo or the compiler is missing.</exception>
    public static MujocoLibrary Instance => Shared.Value;

    public delegate* unmanaged<byte*, double, double*, double*, byte*, int, nint> Open { get; }

    public delegate* unmanaged<nint, double*, double*, double*, Xyz*, int*, int> Step { get; }

    public delegate* unmanaged<nint, int*> Affinities { get; }

    public delegate* unmanaged<nint, void> Close { get; }

    /// <summary>
    /// Compiles into a private temporary folder, once in each process. That takes a fraction of a second, and unlike a cache
    /// it can never be out of step with the installed headers. CC, CFLAGS and LDFLAGS are honoured.
    /// </summary>
    private static nint Compile()
    {
        var folder = Directory.CreateTempSubdirectory("jerboa-mujoco");
        try
        {
            string source = Path.Combine(folder.FullName, "shim.c"), library = Path.Combine(folder.FullName, "shim.so");
            using (var file = File.Create(source))
            {
                typeof(MujocoLibrary).Assembly.GetManifestResourceStream("shim.c")!.CopyTo(file);
            }

            string[] command =
            [
                .. Words("CC", "cc"), "-shared", "-fPIC", .. Words("CFLAGS"), source, "-o", library,
                .. Words("LDFLAGS"), .. LinkArguments(),
            ];
            using var compiler = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true })!;
            string complaint = compiler.StandardError.ReadToEnd();
            compiler.WaitForExit();
            return compiler.ExitCode == 0
                ? NativeLibrary.Load(library)
                : throw new InputException($"{Remedy}\n{complaint}".TrimEnd());
        }
        catch (Exception error) when (error is Win32Exception or DllNotFoundException)
        {
            throw new InputException($"{Remedy}\n{error.Message}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// The compiler's arguments for the system's MuJoCo, or for the folder of a release or a pip wheel. Those have only
    /// libmujoco.so.VERSION, which -lmujoco misses.
    /// </summary>
    private static string[] LinkArguments()
    {
        if (Environment.GetEnvironmentVariable(FolderVariable) is not { Length: > 0 } given)
        {
            return ["-lmujoco"];
        }

        string folder = Path.GetFullPath(given), headers = Path.Combine(folder, "include");
        string? library = ((string[])[Path.Combine(folder, "lib"), folder])
            .Where(Directory.Exists)
            .SelectMany(place => Directory.GetFiles(place, "libmujoco.so*").Order(StringComparer.Ordinal))
            .FirstOrDefault();
        return library is not null && File.Exists(Path.Combine(headers, "mujoco", "mujoco.h"))
            ? ["-I", headers, library, "-Xlinker", "-rpath", "-Xlinker", Path.GetDirectoryName(library)!]
            : throw new InputException($"{FolderVariable} is '{TextFile.Printable(given)}', but that folder must hold "
                + "include/mujoco/mujoco.h, and libmujoco.so or lib/libmujoco.so");
    }

    private static string[] Words(string variable, string fallback = "")
    {
        string? text = Environment.GetEnvironmentVariable(variable);
        return (string.IsNullOrWhiteSpace(text) ? fallback : text).Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
