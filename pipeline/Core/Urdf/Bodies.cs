namespace Jerboa.Pipeline.Urdf;

/// <summary>Mass [kg], its centre in the sagittal plane [m], and the inertia about +y through it [kg m^2].</summary>
internal readonly record struct MassProperties(double Mass, Vector2d Center, double Inertia);

/// <summary>What the inertial and collision elements of links come to.</summary>
internal static class Bodies
{
    public static Vector2d Sagittal(this Vector3d point) => new(point.U, point.W);

    /// <summary>The links as one rigid body, by the parallel axis theorem.</summary>
    public static MassProperties Combined(IEnumerable<Link> links, Dictionary<Link, Frame> frames)
    {
        MassProperties[] parts = [.. links.Select(link => Own(link.Element.Optional("inertial"), frames[link]))];
        double mass = parts.Sum(part => part.Mass);
        var center = parts.Aggregate(default(Vector2d), (sum, part) => sum + part.Mass / mass * part.Center);
        return new(mass, center, parts.Sum(part => part.Inertia + part.Mass * Math.Pow((part.Center - center).Length, 2)));
    }

    /// <summary>
    /// How far each box, cylinder and sphere of a link reaches along a unit direction [m]. Meshes are not read.
    /// </summary>
    public static IEnumerable<double> Reaches(Link link, Frame frame, Vector3d direction)
    {
        foreach (var collision in link.Element.All("collision"))
        {
            var (x, y, z, origin) = frame * Frame.Of(collision);
            var along = new Vector3d(Math.Abs(x.Dot(direction)), Math.Abs(y.Dot(direction)), Math.Abs(z.Dot(direction)));
            var shape = collision.Optional("geometry");
            double? extent = shape?.Optional("box") is { } box ? box.Vector("size").Dot(along) / 2
                : shape?.Optional("cylinder") is { } tube
                    ? tube.Number("length") / 2 * along.W + tube.Number("radius") * (along with { W = 0 }).Length
                : shape?.Optional("sphere")?.Number("radius");
            if (extent is not null)
            {
                yield return origin.Dot(direction) + extent.Value;
            }
        }
    }

    private static MassProperties Own(UrdfElement? inertial, Frame link)
    {
        if (inertial is null)
        {
            return default;
        }

        double mass = inertial.Child("mass").Number("value");
        var frame = link * Frame.Of(inertial);
        var tensor = inertial.Optional("inertia");

        // The robot's y axis, in the frame of the tensor.
        var (x, y, z) = (frame.X.V, frame.Y.V, frame.Z.V);
        double inertia = tensor is null ? 0
            : x * x * tensor.Number("ixx") + y * y * tensor.Number("iyy") + z * z * tensor.Number("izz")
                + 2 * (x * y * tensor.Number("ixy", 0) + x * z * tensor.Number("ixz", 0) + y * z * tensor.Number("iyz", 0));
        return mass < 0 || inertia < -1e-6
            ? throw inertial.Error("a mass or an inertia is negative")
            : new(mass, frame.Origin.Sagittal(), inertia);
    }
}
