namespace Jerboa.Simulation;

/// <summary>
/// Tells MuJoCo before each step which platforms each geom of the robot is near. Thousands of platforms then cost little, and a
/// foot that sinks into soft ground does not catch on the seams of a plane. MuJoCo still finds the contacts.
/// </summary>
internal sealed class PlatformFilter
{
    /// <summary>The affinity of a platform that meets every geom.</summary>
    public const int Every = int.MaxValue;

    // The bits of an affinity that the feet leave to the other geoms, which share them in turn.
    private const int LinkBits = 31 - SpatialModel.Feet;

    // Well over the skin and the rounding of a mesh [leg lengths].
    private const double Margin = 0.01;

    private readonly MujocoScene scene;
    private readonly SpatialModel model;
    private readonly NearbyGround ground;
    private readonly Dictionary<Platform, int> geomOf;

    public PlatformFilter(MujocoScene scene, Landscape landscape)
    {
        this.scene = scene;
        model = SpatialModel.Of(scene.World.Robot);
        ground = new(landscape, Margin * scene.World.Robot.LegLength.Max);
        geomOf = landscape.Platforms.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    /// <summary>A geom's contact type: it meets the platforms whose affinity has that bit.</summary>
    public static int TypeOf(Geom geom, int index) => 1 << (geom.Foot ?? SpatialModel.Feet + index % LinkBits);

    /// <summary>Sets the platforms' affinities, which come first among MuJoCo's.</summary>
    public unsafe void Apply(in FreePosture posture, int* affinities)
    {
        new Span<int>(affinities, geomOf.Count).Clear();
        var body = posture.On(model);
        for (int shape = 0; shape < model.Shapes.Length; shape++)
        {
            foreach (var surface in ground.Find(body.Place(model.Shapes[shape]), posture.Position))
            {
                affinities[geomOf[surface.Platform!]] |= TypeOf(scene.Geoms[shape], shape);
            }
        }
    }
}
