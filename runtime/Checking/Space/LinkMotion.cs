namespace Jerboa.Checking;

/// <summary>A force [N], and a moment about a link's origin [N m], along that link's axes.</summary>
internal struct LinkLoad
{
    public SeriesXyz Force, Moment;

    /// <summary>Adds a force that acts at a point [m], and a moment.</summary>
    public void Add(Xyz at, in SeriesXyz force, in SeriesXyz moment)
    {
        Force += force;
        Moment += moment + SeriesXyz.Cross(at, force);
    }
}

/// <summary>
/// How a link moves over a stretch of time, along its own axes: its spin w, the rate of that, and its origin's acceleration.
/// On those axes its points and its inertia are constants, so the six products of w's parts are all that is not linear.
/// </summary>
internal struct LinkMotion
{
    private SeriesXyz spin, angular, linear;

    /// <summary>(wx wx, wy wy, wz wz) and (wy wz, wz wx, wx wy).</summary>
    private SeriesXyz squares, products;

    /// <summary>A link that has no spin, with accelerations [m/s^2, rad/s^2].</summary>
    public static LinkMotion FromRest(in SeriesXyz linear, in SeriesXyz angular) => new() { linear = linear, angular = angular };

    /// <summary>Becomes the next link's motion, whose hinge is at a point [m] of this one [rad/s, rad/s^2].</summary>
    public void Pass(Xyz at, in Hinge hinge, in Series rate, in Series acceleration)
    {
        var carried = hinge.ToLink(spin);
        linear = hinge.ToLink(AccelerationAt(at));
        angular = hinge.ToLink(angular) + hinge.Along(acceleration) + hinge.Cross(carried, rate);
        spin = carried + hinge.Along(rate);
        squares = new(spin.X * spin.X, spin.Y * spin.Y, spin.Z * spin.Z);
        products = new(spin.Y * spin.Z, spin.Z * spin.X, spin.X * spin.Y);
    }

    /// <summary>Newton and Euler: m a at the centre of mass, and I w' + w x I w about it.</summary>
    public readonly LinkLoad Needed(in LinkMass link)
    {
        var (x, y, z) = link.Inertia;
        var force = link.Mass * AccelerationAt(link.Centre);
        SeriesXyz moment = new(
            x * angular.X + (z - y) * products.X, y * angular.Y + (x - z) * products.Y, z * angular.Z + (y - x) * products.Z);
        return new() { Force = force, Moment = moment + SeriesXyz.Cross(link.Centre, force) };
    }

    /// <summary>a + w' x r + w x (w x r).</summary>
    private readonly SeriesXyz AccelerationAt(Xyz r) => new(
        linear.X - r.X * (squares.Y + squares.Z) + r.Y * (products.Z - angular.Z) + r.Z * (products.Y + angular.Y),
        linear.Y - r.Y * (squares.Z + squares.X) + r.Z * (products.X - angular.X) + r.X * (products.Z + angular.Z),
        linear.Z - r.Z * (squares.X + squares.Y) + r.X * (products.Y - angular.Y) + r.Y * (products.X + angular.X));
}
