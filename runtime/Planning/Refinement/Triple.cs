namespace Jerboa.Planning.Refinement;

/// <summary>Three forms: x, z and pitch, or their rates.</summary>
internal readonly record struct Triple(Form X, Form Z, Form Pitch)
{
    public Form this[int axis] => axis switch
    {
        Quantity.X => X,
        Quantity.Z => Z,
        _ => Pitch,
    };

    public Pose Value => new(X.Value, Z.Value, Pitch.Value);

    public static Triple operator +(in Triple a, in Triple b) => new(a.X + b.X, a.Z + b.Z, a.Pitch + b.Pitch);

    public static Triple Of(Planar value) => new(value.X, value.Z, value.Pitch);
}
