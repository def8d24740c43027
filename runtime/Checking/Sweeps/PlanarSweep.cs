namespace Jerboa.Checking;

/// <summary>The sweep of a planar plan, with the terrain that its shapes must clear.</summary>
internal abstract class PlanarSweep(Robot robot, Terrain terrain, Ledger ledger) : Sweep<PhaseCurves>(robot, new(), ledger)
{
    /// <summary>Examining this many columns of ground counts as one stretch of work.</summary>
    private const int ColumnsPerStretch = 64;

    private readonly SolidGround ground = new(terrain);

    /// <summary>The ceilings, mirrored in z = 0.</summary>
    private readonly SolidGround? overhead = terrain.Overhead is { } mirrored ? new(mirrored) : null;

    /// <summary>A post under each point of a scan.</summary>
    private readonly SolidGround? posts = terrain.Scan is { } scan ? new(scan.Posts) : null;

    /// <summary>A shape that may sink by the scan's tolerance is clear of the posts once it is lifted by this [m].</summary>
    private readonly Vector2d lift = new(0, terrain.Scan?.Tolerance ?? 0);

    /// <summary>No shape reaches farther [m] from the point midway between the hips.</summary>
    private readonly double extent = robot.BodyLength / 2 + robot.ThighLength + robot.Model.Shapes.Max(
        shape => Math.Max(shape.Capsule.From.Length, shape.Capsule.To.Length) + shape.Capsule.Radius);

    /// <summary>The clearances that only some terrains ask for. Each is about the shapes of more than one link.</summary>
    protected static ReadOnlySpan<Rule> ExtraClearances => [Rule.CeilingClearance, Rule.ScanClearance, Rule.ScanDepth];

    /// <summary>The torso, and each leg.</summary>
    protected static Leg?[] Parts { get; } = [null, Leg.Back, Leg.Front];

    /// <summary>Returns bounds on the velocity and pitch rate that the phase gains with no force to explain them.</summary>
    public abstract Twist Check(Phase phase, Interval time, PerLeg<RollingFoot?> feet);

    /// <summary>Whether a rule is about a shape, which is told by the rule that keeps it from the ground.</summary>
    protected static bool Concerns(Rule rule, Rule ofShape) => rule switch
    {
        Rule.CeilingClearance => true,
        Rule.ScanClearance => ofShape is Rule.TorsoClearance or Rule.ThighClearance,
        Rule.ScanDepth => ofShape is Rule.ShankClearance or Rule.FootClearance,
        _ => rule == ofShape,
    };

    /// <summary>Settles every open rule of a phase whose curves are loaded.</summary>
    protected void Run(Phase phase, Stretch whole)
    {
        var path = Bernstein.Hull(phase.Body.X.Coefficients);
        double left = path.Min - Curves.Origin.X - extent - Horizon, right = path.Max - Curves.Origin.X + extent + Horizon;
        ground.Load(Curves.Origin, left, right);
        overhead?.Load(Curves.Origin.Mirrored, left, right);
        posts?.Load(Curves.Origin, left, right);
        foreach (var part in Parts)
        {
            whole.Open(part, overhead is null ? [] : [Rule.CeilingClearance]);
            whole.Open(part, posts is null ? [] : [Rule.ScanClearance, Rule.ScanDepth]);
        }

        Refine(whole);
    }

    /// <summary>The room [m] between a capsule whose ends move and what a rule keeps it from.</summary>
    protected Room Clearance(in Stretch stretch, Rule rule, in BandVector from, in BandVector to, double radius)
    {
        double horizon = Horizon + radius, enough = Ledger.Enough(rule) + radius + Terrain.Seam;
        var (lower, upper, columns) = rule switch
        {
            Rule.CeilingClearance => overhead!.Distance(from.Mirrored, to.Mirrored, horizon, enough),
            Rule.ScanClearance => posts!.Distance(from, to, horizon, enough),
            Rule.ScanDepth => posts!.Distance(from + lift, to + lift, horizon, enough),
            _ => ground.Distance(from, to, horizon, enough),
        };
        Ledger.Spend(columns / ColumnsPerStretch);
        return new(lower - radius, upper - radius, stretch.Time.Middle);
    }

    protected void CheckLengthAtKnee(ref Stretch stretch, Leg leg) =>
        CheckLengthAtKnee(ref stretch, leg, Coordinates.KneeOf(leg));
}
