namespace Jerboa.Pipeline.Cells;

/// <summary>
/// Blows a mesh up like a balloon until it presses on the walls of a region. It moves the points by gradient ascent (Adam) on
///   log(sum V) + (1/n) sum (a log V - b log S) - k sum max(0, clearance - margin)^2,
/// where V is a tetrahedron's volume, S the sum of its squared edges, and margins are probed over the surface.
/// The middle term keeps the tetrahedra alike in size and far from flat.
/// </summary>
internal sealed class Inflation
{
    /// <summary>a and b. With b = 3a/2 only shape would count; the rest of a evens out the sizes.</summary>
    private const double SizeWeight = 0.1, EdgeWeight = 0.1;

    private readonly StanceRegion region;
    private readonly Mesh mesh;
    private readonly Vector3d[] gradient;
    private readonly double lever, scale;

    public Inflation(StanceRegion region, Mesh mesh)
    {
        (this.region, this.mesh) = (region, mesh);
        (lever, scale) = (region.Robot.BodyLength / 2, Math.Min(region.Robot.LegLength.Width, region.Robot.BodyLength));
        gradient = new Vector3d[mesh.Points.Count];
        Clearance = new double[mesh.Points.Count];
    }

    /// <summary>How far [m] the surface should stay from the walls near each point.</summary>
    public double[] Clearance { get; }

    /// <param name="steps">The number of steps.</param>
    /// <param name="stride">The first step's length, as a share of the region's size; it then falls to nothing.</param>
    /// <param name="stiffness">k, for lengths in shares of the region's size.</param>
    /// <param name="divisions">Probes divide each edge of the surface into this many parts.</param>
    public void Run(int steps, double stride, double stiffness, int divisions)
    {
        var probes = Probes(divisions);
        var momentum = new Vector3d[gradient.Length];
        double[] power = new double[gradient.Length];
        for (int step = 0; step < steps; step++)
        {
            Array.Clear(gradient);
            Swell();
            foreach (var probe in probes)
            {
                Press(probe, stiffness / (scale * scale * probes.Length));
            }

            for (int i = 0; i < gradient.Length; i++)
            {
                momentum[i] = 0.9 * momentum[i] + 0.1 * gradient[i];
                power[i] += Math.Max(0.02, 1.0 / (step + 1)) * (gradient[i].Dot(gradient[i]) - power[i]);
                double rate = stride * scale * (steps - step) / steps / Math.Sqrt(power[i] + 1e-30);
                mesh.Points[i] = Boxed(mesh.Points[i] + rate * momentum[i]);
            }
        }
    }

    /// <summary>Each place once: those on an edge or at a point belong to several triangles.</summary>
    private Probe[] Probes(int divisions)
    {
        HashSet<Probe> probes = [];
        foreach (var (a, b, c) in mesh.Surface())
        {
            for (int i = 0; i <= divisions; i++)
            {
                for (int j = 0; i + j <= divisions; j++)
                {
                    int k = divisions - i - j;
                    (int Point, int Share)[] parts =
                        [i > 0 ? (a, i) : default, j > 0 ? (b, j) : default, k > 0 ? (c, k) : default];
                    Array.Sort(parts);
                    var shares = new Vector3d(parts[0].Share, parts[1].Share, parts[2].Share) / divisions;
                    probes.Add(new(parts[0].Point, parts[1].Point, parts[2].Point, shares));
                }
            }
        }

        return [.. probes];
    }

    private void Swell()
    {
        double total = mesh.Volume, share = 1.0 / mesh.Tetrahedra.Count;
        foreach (int[] t in mesh.Tetrahedra)
        {
            Vector3d a = mesh.Points[t[0]], b = mesh.Points[t[1]] - a, c = mesh.Points[t[2]] - a, d = mesh.Points[t[3]] - a;
            double push = (1 / total + SizeWeight * share / Math.Max(b.Cross(c).Dot(d) / 6, 1e-3 * share * total)) / 6;
            Vector3d toB = push * c.Cross(d), toC = push * d.Cross(b), toD = push * b.Cross(c), middle = (b + c + d) / 4;

            // S is four times the sum of squared distances from the centroid.
            double pull = 2 * EdgeWeight * share / (b.Dot(b) + c.Dot(c) + d.Dot(d) - 4 * middle.Dot(middle));
            gradient[t[0]] += pull * middle - toB - toC - toD;
            gradient[t[1]] += pull * (middle - b) + toB;
            gradient[t[2]] += pull * (middle - c) + toC;
            gradient[t[3]] += pull * (middle - d) + toD;
        }
    }

    private void Press(Probe probe, double stiffness)
    {
        var (a, b, c, shares) = probe;
        var point = shares.U * mesh.Points[a] + shares.V * mesh.Points[b] + shares.W * mesh.Points[c];
        double clearance = shares.Dot(new(Clearance[a], Clearance[b], Clearance[c]));
        Vector2d center = new(point.U, point.V), axis = Stance.Axis(point.W / lever);
        Vector2d back = region.Robot.HipFromFoot(Leg.Back, center, axis), front = 2 * center - back;
        foreach (var limit in region.Limits)
        {
            var hip = limit.Leg == Leg.Back ? back : front;
            if (clearance - limit.Margin(hip) is > 0 and var depth)
            {
                var inward = limit.Inward(hip);
                double turn = limit.Leg.Sign() * inward.Dot(LegPoints.Swept(axis));
                Push(2 * stiffness * depth * new Vector3d(inward.X, inward.Z, turn));
            }
        }

        var pose = point with { W = point.W / lever };
        foreach (var stops in region.Stops)
        {
            if (clearance - stops.Margin(pose) is > 0 and var depth)
            {
                var inward = stops.Inward(pose);
                Push(2 * stiffness * depth * (inward with { W = inward.W / lever }));
            }
        }

        void Push(Vector3d force)
        {
            gradient[a] += shares.U * force;
            gradient[b] += shares.V * force;
            gradient[c] += shares.W * force;
        }
    }

    /// <summary>Just short of a foot: right over it, standing still would be on the edge of a cell's wrench set.</summary>
    private Vector3d Boxed(Vector3d point) => new(
        Math.Clamp(point.U, 0.98 * region.Low.U, 0.98 * region.High.U),
        point.V,
        Math.Clamp(point.W, lever * region.Low.W, lever * region.High.W));

    /// <summary>A point of the surface, as shares of three mesh points.</summary>
    private readonly record struct Probe(int A, int B, int C, Vector3d Shares);
}
