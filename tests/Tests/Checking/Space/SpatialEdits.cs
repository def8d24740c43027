namespace Jerboa.Tests.Checking;

/// <summary>Ways to change one thing in a plan in space.</summary>
internal static class SpatialEdits
{
    public static SpatialPhase SpatialPhase(this Plan plan, int index) => plan.Trajectory.Phases[index].Spatial!;

    public static Plan WithSpatial(this Plan plan, int index, Func<SpatialPhase, SpatialPhase> edit) =>
        plan.WithPhase(index, phase => edit(phase.Spatial!).ToPhase());

    /// <summary>With a curve added to one coordinate.</summary>
    public static Plan Plus(this Plan plan, int index, int coordinate, Bezier added) => plan.WithSpatial(
        index, phase => phase with { Curves = [.. phase.Curves.Select((curve, i) => i == coordinate ? curve + added : curve)] });

    public static Plan WithFoot(this Plan plan, int index, int foot, Func<PlantedFoot, PlantedFoot?> edit) => plan.WithSpatial(
        index, phase => phase with { Feet = [.. phase.Feet.Select((planted, i) => i == foot ? edit(planted!) : planted)] });

    public static Plan WithSpace(this Plan plan, Func<ScenarioSpace, ScenarioSpace> edit) =>
        plan with { Scenario = plan.Scenario with { Space = edit(plan.Scenario.Space!) } };

    public static Plan WithPlatforms(this Plan plan, params IEnumerable<Platform> platforms) =>
        plan.WithSpace(space => space with { Ground = new(platforms) });

    public static Plan WithPlatform(this Plan plan, Platform added) =>
        plan.WithPlatforms([.. plan.Scenario.Space!.Ground.Platforms, added]);

    /// <summary>A level rectangle [m].</summary>
    public static Xyz[] Level(Interval x, Interval y, double z = 0) =>
        Platform.Rectangle(new(x.Middle, y.Middle, z), x.Width, y.Width, Basis.World);

    public static Xyz Vector(this Random random, double size) =>
        new(random.Between(-size, size), random.Between(-size, size), random.Between(-size, size));

    /// <summary>Values of up to a size, for all eighteen coordinates.</summary>
    public static SpatialCoordinates Values(this Random random, double size)
    {
        SpatialCoordinates values = default;
        for (int i = 0; i < SpatialCoordinates.Count; i++)
        {
            values[i] = random.Between(-size, size);
        }

        return values;
    }

    /// <summary>A tilted, turned polygon of three to six corners.</summary>
    public static Platform Polygon(this Random random, Xyz centre, double radius)
    {
        var axes = Basis.Of(new TorsoAngles(random.Between(-3, 3), random.Between(-0.5, 0.5), random.Between(-0.5, 0.5)));
        int count = random.Next(3, 7);
        return new(Enumerable.Range(0, count)
            .Select(corner => centre + radius * axes.AboutZ(Math.Tau * (corner + random.Between(0, 0.6)) / count).X));
    }
}
