using System.Runtime.CompilerServices;

namespace Jerboa.Planning.Refinement;

/// <summary>A <see cref="Vector2d"/> of duals.</summary>
internal readonly struct DualVector(in Dual x, in Dual z)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Dual X = x;
    public readonly Dual Z = z;

    public Vector2d Value => new(X.Value, Z.Value);

    [MethodImpl(Inline)]
    public static DualVector operator +(in DualVector a, in DualVector b) => new(a.X + b.X, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static DualVector operator -(in DualVector a, in DualVector b) => new(a.X - b.X, a.Z - b.Z);

    [MethodImpl(Inline)]
    public static DualVector operator +(in DualVector a, Vector2d b) => new(a.X + b.X, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static DualVector operator *(double k, in DualVector a) => new(k * a.X, k * a.Z);

    [MethodImpl(Inline)]
    public static DualVector operator *(in Dual k, in DualVector a) => new(k * a.X, k * a.Z);

    /// <summary>A vector, given by its present value, that turns with an angle about +y.</summary>
    [MethodImpl(Inline)]
    public static DualVector TurnedBy(in Dual angle, Vector2d value) =>
        new(angle.Apply(value.X, value.Z), angle.Apply(value.Z, -value.X));

    /// <summary>The velocity of the far end of this arm when it turns at a rate about +y.</summary>
    [MethodImpl(Inline)]
    public DualVector Swept(in Dual rate) => new(rate * Z, -(rate * X));

    /// <summary>The acceleration of the far end of this arm, from its angular acceleration and its squared rate.</summary>
    [MethodImpl(Inline)]
    public DualVector Turning(in Dual acceleration, in Dual rateSquared) =>
        new(acceleration * Z - rateSquared * X, -(acceleration * X + rateSquared * Z));

    /// <summary>A quarter turn that takes +x to +z.</summary>
    [MethodImpl(Inline)]
    public DualVector Normal() => new(-Z, X);

    [MethodImpl(Inline)]
    public Dual Length()
    {
        double length = Value.Length;
        return Dual.Chain(length, X.Value / length, X, Z.Value / length, Z);
    }

    [MethodImpl(Inline)]
    public Dual Dot(in DualVector other) => X * other.X + Z * other.Z;

    [MethodImpl(Inline)]
    public Dual Dot(Vector2d other) => Dual.Chain(Value.Dot(other), other.X, X, other.Z, Z);

    /// <summary>Moment about +y of a force applied at this offset: z fx - x fz.</summary>
    [MethodImpl(Inline)]
    public Dual Wedge(in DualVector force) => Z * force.X - X * force.Z;
}
