namespace Jerboa.Checking;

/// <summary>
/// A phase's curves, cut down to a stretch of it. The stretches form a stack: halving the one in a slot leaves its second
/// half there and puts its first half in the next slot. Positions are from the phase's origin, so a far origin costs no digits.
/// </summary>
internal sealed class PhaseCurves
{
    private const int X = 0, Z = 1, Pitch = 2, Rates = 3, Legs = 6, Count = 10;

    private readonly int[] starts = new int[Count + 1];
    private readonly double[] noise = new double[Count];
    private double[] stack = [];

    /// <summary>The centre of mass at the start of the phase [m, world].</summary>
    public Vector2d Origin { get; private set; }

    /// <summary>The number of coefficients in a slot.</summary>
    public int Size => starts[Count];

    /// <summary>Puts a whole phase in slot 0.</summary>
    public void Load(Phase phase)
    {
        var (x, z, pitch) = phase.Body;
        Origin = new(x.Coefficients[0], z.Coefficients[0]);
        Span<double> buffer = stackalloc double[Bezier.MaxDegree + 1];
        Append(X, Bernstein.Less(x.Coefficients, Origin.X, buffer));
        Append(Z, Bernstein.Less(z.Coefficients, Origin.Z, buffer));
        Append(Pitch, pitch.Coefficients);
        Append(Rates + X, Bernstein.Derivative(x.Coefficients, phase.Duration, buffer));
        Append(Rates + Z, Bernstein.Derivative(z.Coefficients, phase.Duration, buffer));
        Append(Rates + Pitch, Bernstein.Derivative(pitch.Coefficients, phase.Duration, buffer));
        AppendLeg(Legs, phase.Back);
        AppendLeg(Legs + 2, phase.Front);
    }

    public void Halve(int slot)
    {
        Reserve((slot + 2) * Size);
        for (int curve = 0; curve < Count; curve++)
        {
            Bernstein.Halve(Curve(slot, curve), Curve(slot + 1, curve));
        }
    }

    public BandVector Position(int slot) => new(BandOf(slot, X), BandOf(slot, Z));

    public Band PitchAngle(int slot) => BandOf(slot, Pitch);

    public BandVector Velocity(int slot) => new(BandOf(slot, Rates + X), BandOf(slot, Rates + Z));

    public Band PitchRate(int slot) => BandOf(slot, Rates + Pitch);

    /// <summary>A planted leg's force (x, z), or a swinging leg's angles (hip, knee).</summary>
    public (Band, Band) Pair(int slot, Leg leg) => (BandOf(slot, Legs + 2 * (int)leg), BandOf(slot, Legs + 2 * (int)leg + 1));

    private Band BandOf(int slot, int curve) => Band.Of(Curve(slot, curve), noise[curve]);

    private Span<double> Curve(int slot, int curve) =>
        stack.AsSpan(slot * Size + starts[curve], starts[curve + 1] - starts[curve]);

    private void AppendLeg(int curve, LegMotion motion)
    {
        var (first, second) = motion is Planted foot
            ? (foot.ForceX, foot.ForceZ)
            : (((Swinging)motion).Hip, ((Swinging)motion).Knee);
        Append(curve, first.Coefficients);
        Append(curve + 1, second.Coefficients);
    }

    private void Append(int curve, ReadOnlySpan<double> coefficients)
    {
        starts[curve + 1] = starts[curve] + coefficients.Length;
        Reserve(starts[curve + 1]);
        coefficients.CopyTo(stack.AsSpan(starts[curve]));
        noise[curve] = Bernstein.Noise(coefficients);
    }

    private void Reserve(int length)
    {
        if (stack.Length < length)
        {
            Array.Resize(ref stack, Math.Max(1024, 2 * length));
        }
    }
}
