using System.Diagnostics;
using System.Text.Json;

namespace Jerboa.Support;

/// <summary>How a process ended, with its wall time [s].</summary>
internal sealed record Outcome(int Exit, string Output, string Error, double Seconds)
{
    public JsonElement Json => JsonElement.Parse(Output);
}

/// <summary>Runs programs as a user would.</summary>
internal static class Shell
{
    public static Outcome Run(string program, params string[] arguments) => RunIn(Checkout.Root, program, arguments);

    public static Outcome RunIn(string folder, string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(folder, program, arguments);
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result, clock.Elapsed.TotalSeconds);
    }

    public static Process Start(string folder, string program, params string[] arguments) => Process.Start(
        new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}
