using System.CommandLine;
using System.Runtime.InteropServices;
using Jerboa.Drivers;
using Jerboa.Terminal;

namespace Jerboa.Cli;

/// <summary>What the Unitree driver starts as its <see cref="UnitreeGuard"/>. It is not for users.</summary>
internal static class GuardCommand
{
    public static Command Create()
    {
        var model = new Argument<UnitreeModel>("model");
        var network = new Argument<string>("interface");
        var domain = new Argument<int>("domain");
        Argument<double> damping = new("damping"), timeout = new("timeout");
        var command = new Command("guard") { model, network, domain, damping, timeout };
        command.Hidden = true;

        // A signal to all of a run's processes must leave this one to outlive the driver.
        command.SetAction(parsed => CommandLine.Interruptible(
            _ =>
            {
                var link = new UnitreeLink(parsed.GetValue(model), parsed.GetRequiredValue(network), parsed.GetValue(domain));
                if (!UnitreeGuard.Run(link, parsed.GetValue(damping), parsed.GetValue(timeout)))
                {
                    return ExitCode.Success;
                }

                CommandLine.Warn("the run was killed or stalled with the motors on; its guard process damped and stopped them");
                return ExitCode.Stopped;
            },
            OperatingSystem.IsLinux() ? [PosixSignal.SIGQUIT, PosixSignal.SIGTSTP] : []));
        return command;
    }
}
