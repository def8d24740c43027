namespace Jerboa.Checking;

/// <summary>A link's frame over a stretch of time: its origin [m] and its unit axes, in an outer frame.</summary>
internal struct SeriesFrame
{
    public SeriesXyz Origin, X, Y, Z;

    public static SeriesFrame At(in SeriesXyz origin) => new() { Origin = origin, X = Xyz.Axis(0), Y = Xyz.Axis(1), Z = Xyz.Axis(2) };

    /// <summary>A point of the link, in the outer frame. Most points lie on an axis or in a plane of two.</summary>
    public readonly SeriesXyz Point(Xyz local)
    {
        var point = Origin;
        AddAlong(ref point, local.X, X);
        AddAlong(ref point, local.Y, Y);
        AddAlong(ref point, local.Z, Z);
        return point;
    }

    /// <summary>A vector of the link, along the outer axes.</summary>
    public readonly SeriesXyz Apply(in SeriesXyz local) => local.X * X + local.Y * Y + local.Z * Z;

    /// <summary>A vector of the outer frame, along the link's axes.</summary>
    public readonly SeriesXyz Local(in SeriesXyz vector) => new(vector.Dot(X), vector.Dot(Y), vector.Dot(Z));

    /// <summary>Becomes the next link's frame, whose hinge is at a point [m] of this one.</summary>
    public void Pass(Xyz at, in Hinge hinge)
    {
        Origin = Point(at);
        switch (hinge.Axis)
        {
            case Hinge.AboutX:
                Turn(ref Y, ref Z, hinge);
                break;
            case Hinge.AboutY:
                Turn(ref Z, ref X, hinge);
                break;
            default:
                Turn(ref X, ref Y, hinge);
                break;
        }
    }

    private static void Turn(ref SeriesXyz first, ref SeriesXyz second, in Hinge hinge) =>
        (first, second) = (hinge.Cos * first + hinge.Sin * second, hinge.Cos * second - hinge.Sin * first);

    private static void AddAlong(ref SeriesXyz point, double length, in SeriesXyz axis)
    {
        if (length != 0)
        {
            point = new(point.X + length * axis.X, point.Y + length * axis.Y, point.Z + length * axis.Z);
        }
    }
}
