namespace Jerboa.Reports;

/// <summary>A view in perspective of a point [m, world], from a distance [m].</summary>
/// <param name="Target">What is in the middle of the view.</param>
/// <param name="Distance">From there to the eye.</param>
/// <param name="Bearing">Of the eye from the target, about +z [rad].</param>
/// <param name="Elevation">Of the eye over the level [rad].</param>
internal sealed record Camera(Xyz Target, double Distance, double Bearing, double Elevation)
{
    /// <summary>Toward the eye, to the right, and up.</summary>
    private readonly Basis axes = Basis.World.AboutZ(Bearing).AboutY(-Elevation);

    public Xyz Eye => Target + Distance * axes.X;

    /// <summary>How much larger something at a point looks than at the target.</summary>
    public double Magnification(Xyz point) => Distance / (Distance - (point - Target).Dot(axes.X));

    /// <summary>To the right of the target and over it [m at the target's distance].</summary>
    public Vector2d Project(Xyz point) =>
        Magnification(point) * new Vector2d((point - Target).Dot(axes.Y), (point - Target).Dot(axes.Z));
}
