namespace Jerboa.Checking;

/// <summary>
/// A planted foot's force and impulse are in its round friction cone: |f - (f . n) n| &lt;= mu f . n. The room is concave in f,
/// so along a Bezier curve it is never less than at the worst control point.
/// </summary>
internal readonly struct FrictionCone(Ledger ledger, Part part, Xyz normal, double friction)
{
    public void Check(Robot robot, PlantedFoot foot, Interval time)
    {
        var (x, y, z) = foot.Force;
        int length = Math.Max(x.Degree, Math.Max(y.Degree, z.Degree)) + 1;
        Span<double> force = stackalloc double[3 * length];
        for (int axis = 0; axis < 3; axis++)
        {
            Bernstein.Add(force.Slice(axis * length, length), 1 / robot.Weight, foot.Force[axis].Coefficients);
        }

        Refine(force, (1 + friction) * Bernstein.Noise(force), time, 0);
        if (foot.Impulse != default)
        {
            ledger.Note(Rule.ImpulseFriction, part, RoomOf(foot.Impulse) / robot.Mass, time.Min);
        }
    }

    private double RoomOf(Xyz force) => friction * force.Dot(normal) - force.Cross(normal).Length;

    /// <summary>The force holds the control points along x, then y, then z.</summary>
    private double RoomAt(ReadOnlySpan<double> force, int point) =>
        RoomOf(new(force[point], force[force.Length / 3 + point], force[2 * force.Length / 3 + point]));

    private void Refine(Span<double> force, double noise, Interval time, int depth)
    {
        int length = force.Length / 3;
        double first = RoomAt(force, 0), last = RoomAt(force, length - 1), lower = first;
        for (int point = 1; point < length; point++)
        {
            lower = Math.Min(lower, RoomAt(force, point));
        }

        var (upper, when) = first <= last ? (first, time.Min) : (last, time.Max);
        if (!ledger.Settle(Rule.Friction, part, new(lower - noise, upper, when), depth))
        {
            Span<double> firstHalf = stackalloc double[force.Length];
            ledger.Spend(1 + force.Length / PolynomialRule.CoefficientsPerStretch);
            for (int start = 0; start < force.Length; start += length)
            {
                Bernstein.Halve(force.Slice(start, length), firstHalf[start..]);
            }

            Refine(firstHalf, noise, time with { Max = time.Middle }, depth + 1);
            Refine(force, noise, time with { Min = time.Middle }, depth + 1);
        }
    }
}
