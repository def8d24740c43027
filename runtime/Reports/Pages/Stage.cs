using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>The animated part of a report, which differs between the plane and space.</summary>
/// <param name="View">What stands over the controls.</param>
/// <param name="Data">Writes the robot, the scene and the tracks.</param>
/// <param name="Scripts">The assets that animate it.</param>
/// <param name="Panels">The asset that lists the plots against time.</param>
internal sealed record Stage(Markup View, Action<Utf8JsonWriter> Data, string[] Scripts, string Panels)
{
    /// <summary>[px]. The view follows the robot, so the scene may be far larger than a screen.</summary>
    private const double LargestScene = 1e6;

    /// <summary>How far the terrain runs on beyond the scene [px], to fill a wide window.</summary>
    private const double TerrainOverhang = 2000;

    /// <summary>A card that comes before the plots, if any.</summary>
    public Markup Map { get; init; } = new();

    public static Stage InPlane(Plan plan, List<Sample> samples, List<Sample>? run)
    {
        var scene = new Scene(plan.Robot, Snapshots.Extent(plan.Robot, samples), LargestScene, LargestScene);
        Snapshots.DrawCourse(scene, plan, samples, TerrainOverhang);
        var view = new Markup().Add(
            $"""<svg class="scene" id="scene" role="img" aria-label="The robot over the terrain">{scene.Drawing}</svg>""");
        return new(view, Write, ["scene.js"], "panels.js");

        void Write(Utf8JsonWriter json)
        {
            RobotDrawing.Write(json, plan.Robot);
            json.WriteStartObject("scene");
            json.WriteNumber("left", scene.Corner.X);
            json.WriteNumber("top", scene.Corner.Z);
            json.WriteNumber("scale", scene.Scale);
            json.WriteNumber("width", scene.Width);
            json.WriteNumber("height", scene.Height);
            json.WriteEndObject();
            Track.Write(json, "plan", plan, samples);
            if (run is not null)
            {
                Track.Write(json, "run", plan, run);
            }
        }
    }

    public static Stage InSpace(Plan plan, List<Sample> samples, List<Sample>? run)
    {
        var site = new Site(plan, samples);
        var tree = site.Terrain.ToTree();
        var map = new MapView(site, tree);
        var (drawing, width, height) = map.ToFile();
        var view = Markup.Trusted(HtmlPage.Asset("space.html"));
        return new(view, Write, ["turning.js", "posture.js", "perspective.js", "space.js", "map.js"], "panels-space.js")
        {
            Map = new Markup().Add($"""
                <div class="card" id="above">
                  <h2>From above <small>x to the right, y up; each foothold as a ring</small></h2>
                  <svg class="scene" id="map" role="img" aria-label="The terrain from above"
                       viewBox="0 0 {width} {height}">{drawing}</svg>
                </div>
                """),
        };

        void Write(Utf8JsonWriter json)
        {
            SpatialScene.WriteRobot(json, SpatialModel.Of(plan.Robot));
            SpatialScene.Write(json, site.Viewpoint(tree), tree, map);
            SpatialTrack.Write(json, "plan", plan, samples, isPlanned: true);
            if (run is not null)
            {
                SpatialTrack.Write(json, "run", plan, run, isPlanned: false);
            }
        }
    }
}
