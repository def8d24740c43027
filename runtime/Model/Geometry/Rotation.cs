namespace Jerboa;

/// <summary>A rotation in space, as a unit quaternion.</summary>
public readonly record struct Rotation(double W, double X, double Y, double Z)
{
    /// <summary>No rotation.</summary>
    public static Rotation Identity => new(1, 0, 0, 0);

    internal Rotation Inverse => new(W, -X, -Y, -Z);

    /// <summary>The same rotation, from a quaternion of any length.</summary>
    internal Rotation Normalised
    {
        get
        {
            double length = Math.Sqrt(W * W + Axis.Dot(Axis));
            return new(W / length, X / length, Y / length, Z / length);
        }
    }

    private Xyz Axis => new(X, Y, Z);

    /// <summary>The turn about a vector by its length [rad].</summary>
    internal static Rotation About(Xyz turn)
    {
        double angle = turn.Length;
        var axis = angle > 0 ? Math.Sin(angle / 2) / angle * turn : default;
        return new(Math.Cos(angle / 2), axis.X, axis.Y, axis.Z);
    }

    internal Xyz Apply(Xyz vector) => vector + 2 * Axis.Cross(Axis.Cross(vector) + W * vector);

    /// <summary>The rotation that applies the inner one first, and then this one.</summary>
    internal Rotation Times(Rotation inner)
    {
        var axis = W * inner.Axis + inner.W * Axis + Axis.Cross(inner.Axis);
        return new(W * inner.W - Axis.Dot(inner.Axis), axis.X, axis.Y, axis.Z);
    }
}
