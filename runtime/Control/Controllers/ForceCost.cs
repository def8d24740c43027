namespace Jerboa.Control;

/// <summary>
/// The price of changing the four foot-force components u (over mass, back x and z then front x and z) from the plan's:
/// |G u|^2 for the wrench that it adds, and more for a foot that the plan barely loads, since that one has little room.
/// Pitch is scaled by <see cref="Arm"/>, so that every row is in m/s^2.
/// </summary>
internal static class ForceCost
{
    public const int Size = 4;

    /// <summary>The length [m] at which an error in pitch counts like one in position.</summary>
    public static double Arm(Robot robot) => 1.6 * Math.Sqrt(robot.PitchInertia / robot.Mass);

    /// <summary>Fills a leg's two columns of G, for a foot at an offset [m] from the centre of mass.</summary>
    /// <param name="columns">The columns of G.</param>
    /// <param name="leg">The leg.</param>
    /// <param name="foot">The offset.</param>
    /// <param name="leverage">Arm x mass / inertia [1/m].</param>
    public static void SetColumns(Span<Planar> columns, Leg leg, Vector2d foot, double leverage)
    {
        columns[2 * (int)leg] = new(1, 0, leverage * foot.Z);
        columns[2 * (int)leg + 1] = new(0, 1, -leverage * foot.X);
    }

    /// <summary>The weight on one foot's own change of force.</summary>
    public static double Scarcity(Robot robot, in LegSample planned) =>
        0.004 / Math.Pow(0.1 + Math.Max(0, planned.Force.Z) / robot.Weight, 2) + 1e-3;

    /// <summary>Fills the Hessian G^T G + diag(scarcity).</summary>
    public static void SetHessian(Span<double> hessian, ReadOnlySpan<Planar> columns, Robot robot, in Sample planned)
    {
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                hessian[Size * i + j] = columns[i].Dot(columns[j]) + (i == j ? Scarcity(robot, planned[(Leg)(i / 2)]) : 0);
            }
        }
    }
}
