namespace Jerboa.Checking;

/// <summary>The curves of a planar phase. Positions are from the phase's origin, so a far origin costs no digits.</summary>
internal sealed class PhaseCurves() : CurveStack(Coordinates.Count, Count)
{
    public const int X = 0, Z = 1, Pitch = 2;

    /// <summary>Where each group of curves begins. A group has one for each of the <see cref="Coordinates"/>.</summary>
    public const int Posture = 0, Rates = Coordinates.Count, Accelerations = 2 * Coordinates.Count;

    /// <summary>The last group is the feet's forces, along x and z for each leg.</summary>
    private const int Forces = 3 * Coordinates.Count, Count = Forces + 4;

    /// <summary>The point midway between the hips at the start of the phase [m, world].</summary>
    public Vector2d Origin { get; private set; }

    /// <summary>The curve of a planted leg's force along x; that along z is the next.</summary>
    public static int ForceOf(Leg leg) => Forces + 2 * (int)leg;

    /// <summary>Puts a whole phase in slot 0, with some time derivatives of the torso's curves and of the joints'.</summary>
    public void Load(Phase phase, int torsoDerivatives, int jointDerivatives)
    {
        var (x, z, pitch) = phase.Body;
        Origin = new(x.Coefficients[0], z.Coefficients[0]);
        Clear();
        AppendCoordinate(X, x, Origin.X, phase.Duration, torsoDerivatives);
        AppendCoordinate(Z, z, Origin.Z, phase.Duration, torsoDerivatives);
        AppendCoordinate(Pitch, pitch, 0, phase.Duration, torsoDerivatives);
        foreach (var leg in Legs.Both)
        {
            if (phase.JointsOf(leg) is { } joints)
            {
                AppendCoordinate(Coordinates.HipOf(leg), joints.Hip, 0, phase.Duration, jointDerivatives);
                AppendCoordinate(Coordinates.KneeOf(leg), joints.Knee, 0, phase.Duration, jointDerivatives);
            }

            if (phase[leg] is Planted planted)
            {
                Append(ForceOf(leg), planted.ForceX.Coefficients);
                Append(ForceOf(leg) + 1, planted.ForceZ.Coefficients);
            }
        }
    }

    /// <summary>A curve and the next one.</summary>
    public BandVector VectorOf(int slot, int curve) => new(BandOf(slot, curve), BandOf(slot, curve + 1));
}
