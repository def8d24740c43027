namespace Jerboa.Control;

/// <summary>
/// Takes a standing robot over from another controller with no step in torque. The first command asks each motor for what it
/// reports, and the difference from the law's own torque then fades.
/// </summary>
internal sealed class HandOver(Robot robot)
{
    /// <summary>The time of the fading, in units of the time scale: four time constants of the stance.</summary>
    private const double FadingTime = 1;

    /// <summary>Motors that give less than this share of the standing torques were off, and the robot was held up.</summary>
    private const double LeastBorne = 0.5;

    private readonly LimbJoints[] differences = new LimbJoints[Limb.MostLimbs];
    private double? began;

    /// <summary>Adds what is left of the difference to the commands at a time [s].</summary>
    public void Blend(double time, ReadOnlySpan<SensedLimb> limbs, Span<LimbCommand> commands)
    {
        if (began is null)
        {
            began = time;
            Begin(limbs, commands);
        }

        double left = 1 - MinimumJerk.Position(Math.Min(1, (time - began.Value) / (FadingTime * robot.TimeScale())));
        for (int limb = 0; limb < limbs.Length; limb++)
        {
            commands[limb] = commands[limb].Plus(left * differences[limb]);
        }
    }

    private void Begin(ReadOnlySpan<SensedLimb> limbs, ReadOnlySpan<LimbCommand> commands)
    {
        double borne = 0, needed = 0;
        foreach (var limb in limbs)
        {
            var own = commands[limb.Limb.Index].TorquesAt(limb.Angles, limb.Rates);
            differences[limb.Limb.Index] = limb.Torques - own;
            (borne, needed) = (borne + limb.Torques.Dot(own), needed + own.Dot(own));
        }

        if (borne < LeastBorne * needed)
        {
            Array.Clear(differences);
        }
    }
}
