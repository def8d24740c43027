namespace Jerboa.Simulation;

/// <summary>How one trial's robot differs from its file. It also has 1 ms of delay, and noisy sensors.</summary>
/// <param name="Seed">Seeds the sensor noise.</param>
/// <param name="Mass">The factor on the mass.</param>
/// <param name="Inertia">The factor on the pitch inertia.</param>
/// <param name="Friction">The factor on the friction coefficient.</param>
public sealed record Perturbation(int Seed, double Mass, double Inertia, double Friction)
{
    /// <summary>Mass and inertia off by up to 10% and friction by up to 15%, each uniform and independent.</summary>
    public static Perturbation Draw(int seed)
    {
        // Random's first values are nearly linear in its seed, so neighbouring seeds are scattered first.
        ulong mixed = unchecked((ulong)seed * 0x9E3779B97F4A7C15);
        var random = new Random((int)(unchecked((mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9) >> 33));
        return new(random.Next(), Within(0.10), Within(0.10), Within(0.15));

        double Within(double share) => 1 + share * (2 * random.NextDouble() - 1);
    }

    /// <summary>The three factors in words.</summary>
    public override string ToString() =>
        $"mass x{Mass:F3}, inertia x{Inertia:F3}, friction x{Friction:F3}";

    internal Robot Apply(Robot robot) => robot with
    {
        Mass = Mass * robot.Mass,
        PitchInertia = Inertia * robot.PitchInertia,
        Friction = Friction * robot.Friction,
    };
}
