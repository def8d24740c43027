namespace Jerboa;

/// <summary>A tetrahedron, by its corners in any order.</summary>
internal readonly record struct Tetrahedron(Vector3d A, Vector3d B, Vector3d C, Vector3d D)
{
    public Vector3d[] Corners => [A, B, C, D];

    public double Volume => Math.Abs(Vector3d.SignedVolume(A, B, C, D));

    /// <summary>With unit normals; face i is opposite corner i.</summary>
    public Halfspace[] Faces => [Face(B, C, D, A), Face(A, C, D, B), Face(A, B, D, C), Face(A, B, C, D)];

    public static Tetrahedron Of(IReadOnlyList<Pose> poses) =>
        new(Vector3d.From(poses[0]), Vector3d.From(poses[1]), Vector3d.From(poses[2]), Vector3d.From(poses[3]));

    public Tetrahedron Map(Func<Vector3d, Vector3d> move) => new(move(A), move(B), move(C), move(D));

    private static Halfspace Face(Vector3d a, Vector3d b, Vector3d c, Vector3d opposite)
    {
        var normal = (b - a).Cross(c - a).Unit;
        var outward = normal.Dot(opposite - a) > 0 ? -normal : normal;
        return outward.AtMost(outward.Dot(a));
    }
}
