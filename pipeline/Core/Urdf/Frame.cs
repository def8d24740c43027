namespace Jerboa.Pipeline.Urdf;

/// <summary>A rigid frame in space: its axes and its origin [m] in its parent. A vector's U, V and W are x, y and z.</summary>
internal readonly record struct Frame(Vector3d X, Vector3d Y, Vector3d Z, Vector3d Origin)
{
    public static Frame Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1), default);

    public static Frame operator *(Frame a, Frame b) => new(a.Turn(b.X), a.Turn(b.Y), a.Turn(b.Z), a.Origin + a.Turn(b.Origin));

    /// <summary>The frame in an element's origin: roll, pitch and yaw about the parent's axes, in that order.</summary>
    public static Frame Of(UrdfElement element)
    {
        var origin = element.Optional("origin");
        var angles = origin?.Vector("rpy") ?? default;
        var turned = About(Identity.Z, angles.W) * About(Identity.Y, angles.V) * About(Identity.X, angles.U);
        return turned with { Origin = origin?.Vector("xyz") ?? default };
    }

    /// <summary>A turn [rad] about a unit axis, by Rodrigues' formula.</summary>
    public static Frame About(Vector3d axis, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(Turned(Identity.X), Turned(Identity.Y), Turned(Identity.Z), default);

        Vector3d Turned(Vector3d v) => cos * v + sin * axis.Cross(v) + (1 - cos) * axis.Dot(v) * axis;
    }

    /// <summary>A vector of this frame, along the parent's axes.</summary>
    public Vector3d Turn(Vector3d v) => v.U * X + v.V * Y + v.W * Z;
}
