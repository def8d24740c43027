namespace Jerboa;

/// <summary>z = height + x alongX + y alongY [m], with x and y in cells.</summary>
internal readonly record struct MapPlane(double Height, double AlongX, double AlongY)
{
    public double HeightAt(double x, double y) => Height + x * AlongX + y * AlongY;
}

/// <summary>
/// The least-squares plane through some cells, by sums about the first of them. x and y are in cells, z in metres.
/// </summary>
internal struct PlaneFit
{
    /// <summary>Added to the sums of x^2 and y^2, so that cells in one line give a plane that is level across it.</summary>
    private const double Ridge = 1e-6;

    private Xyz origin;
    private double x, y, z, xx, xy, yy, xz, yz, zz;

    public int Count { get; private set; }

    /// <summary>The sum of squared heights over the level plane [m^2].</summary>
    public readonly double LevelError => zz - z * z / Count;

    /// <summary>The same over the tilted plane [m^2].</summary>
    public readonly double Error
    {
        get
        {
            var (alongX, alongY) = Slopes();
            return LevelError - alongX * Xz - alongY * Yz;
        }
    }

    public readonly MapPlane Level => new(Centre.Z, 0, 0);

    public readonly MapPlane Tilted
    {
        get
        {
            var (alongX, alongY) = Slopes();
            return new(Centre.Z - alongX * Centre.X - alongY * Centre.Y, alongX, alongY);
        }
    }

    /// <summary>The width [cells] of a strip that spreads as the cells do in their narrowest direction.</summary>
    public readonly double LeastWidth => WidthOf((Xx + Yy) / 2 - double.Hypot((Xx - Yy) / 2, Xy));

    private readonly Xyz Centre => origin + 1.0 / Count * new Xyz(x, y, z);

    // Sums about the centre.
    private readonly double Xx => xx - x * x / Count + Ridge;

    private readonly double Xy => xy - x * y / Count;

    private readonly double Yy => yy - y * y / Count + Ridge;

    private readonly double Xz => xz - x * z / Count;

    private readonly double Yz => yz - y * z / Count;

    /// <summary>As <see cref="LeastWidth"/>, in a given direction.</summary>
    public readonly double WidthAlong(double dx, double dy) =>
        WidthOf((dx * dx * Xx + 2 * dx * dy * Xy + dy * dy * Yy) / (dx * dx + dy * dy));

    public void Add(int column, int row, double height)
    {
        origin = Count++ == 0 ? new(column, row, height) : origin;
        double dx = column - origin.X, dy = row - origin.Y, dz = height - origin.Z;
        (x, y, z) = (x + dx, y + dy, z + dz);
        (xx, xy, yy) = (xx + dx * dx, xy + dx * dy, yy + dy * dy);
        (xz, yz, zz) = (xz + dx * dz, yz + dy * dz, zz + dz * dz);
    }

    /// <summary>The fit to the cells of both, with the other's sums moved to this one's origin.</summary>
    public readonly PlaneFit With(in PlaneFit other)
    {
        var (dx, dy, dz) = other.origin - origin;
        double sumX = other.x + other.Count * dx, sumY = other.y + other.Count * dy, sumZ = other.z + other.Count * dz;
        return this with
        {
            Count = Count + other.Count,
            x = x + sumX,
            y = y + sumY,
            z = z + sumZ,
            xx = xx + other.xx + dx * (other.x + sumX),
            xy = xy + other.xy + dx * other.y + dy * sumX,
            yy = yy + other.yy + dy * (other.y + sumY),
            xz = xz + other.xz + dx * other.z + dz * sumX,
            yz = yz + other.yz + dy * other.z + dz * sumY,
            zz = zz + other.zz + dz * (other.z + sumZ),
        };
    }

    /// <summary>w cells in a row have the variance (w^2 - 1) / 12.</summary>
    private readonly double WidthOf(double squares) => Math.Sqrt(12 * squares / Count + 1);

    private readonly (double AlongX, double AlongY) Slopes()
    {
        double a = Xx, b = Xy, c = Yy, u = Xz, v = Yz, determinant = a * c - b * b;
        return determinant > 0 ? ((u * c - v * b) / determinant, (v * a - u * b) / determinant) : default;
    }
}
