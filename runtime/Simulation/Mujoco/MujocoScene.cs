namespace Jerboa.Simulation;

/// <summary>
/// How a world is built in MuJoCo. Round feet meet a soft ground, as rubber does. A point foot needs a radius there, so then
/// every part grows by one thin skin and a stiff terrain shrinks by the same: parts touch it exactly when the planner's would.
/// </summary>
internal sealed class MujocoScene
{
    // The radius of a line or a point, as a share of the leg's reach.
    private const double ThinShare = 0.002;

    // Steps a second [Hz]. The stiff terrain under point feet needs the shorter step.
    private const double PointFeetRate = 4000, RoundFeetRate = 2000;

    public MujocoScene(World world)
    {
        World = world;
        Thinnest = ThinShare * (world.Robot.ThighLength + world.Robot.ShankLength);
        if (world.Space is null)
        {
            (Geoms, Pairs) = SideView.GeomsOf(this);
            return;
        }

        var model = SpatialModel.Of(world.Robot);
        Geoms = [.. model.Shapes.Select((shape, index) => Geom.Of(model, shape, index))];
        Pairs = model.Pairs;
    }

    public World World { get; }

    /// <summary>Whether the torso is free in 3-D, on twelve joints.</summary>
    public bool IsFree => World.Body.HasAbduction;

    public bool HasPointFeet => World.Body.FootRadius == 0;

    /// <summary>[Hz]</summary>
    public double PhysicsRate => HasPointFeet ? PointFeetRate : RoundFeetRate;

    /// <summary>The least radius of a geom [m].</summary>
    public double Thinnest { get; }

    /// <summary>[m]</summary>
    public double Skin => HasPointFeet ? Thinnest : 0;

    /// <summary>In space they are the model's shapes, in their order.</summary>
    public Geom[] Geoms { get; }

    /// <summary>The geoms that can hit each other, by their indices.</summary>
    public (int First, int Second)[] Pairs { get; }

    /// <summary>What a shape's radius [m] becomes.</summary>
    public double RadiusOf(double radius) => Math.Max(radius + Skin, Thinnest);
}
