namespace Jerboa.Control;

/// <summary>Between vectors of the plane of the jump and vectors in space.</summary>
internal static class SagittalPlane
{
    /// <summary>A vector of the plane of the jump, with a part to the left.</summary>
    public static Xyz InSpace(this Vector2d vector, double y = 0) => new(vector.X, y, vector.Z);
}
