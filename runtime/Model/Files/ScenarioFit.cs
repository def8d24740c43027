namespace Jerboa;

/// <summary>Where a file gave the parts of a scenario, for errors, and the CSV that it named, if any.</summary>
internal sealed record ScenarioSource(Field Start, Field Goal, IReadOnlyDictionary<Segment, Field> Ceilings, string? ProfilePath);

public sealed partial record Scenario
{
    internal ScenarioSource? Source { get; init; }

    /// <summary>Reads a scenario file (YAML or JSON).</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Told of values that are allowed but probably wrong, such as lengths in millimetres.</param>
    /// <exception cref="InputException">The file cannot be used; the message gives line and cause.</exception>
    public static Scenario Load(string path, Action<string>? warn = null) =>
        FileKind.Scenario.Read(path, () => ScenarioFile.Read(YamlFile.Load(path), warn));

    /// <summary>
    /// Makes sure that the start, and some point of the goal, have room for the feet: a foothold on each side of the
    /// midpoint, from half a body length to a whole one apart along x. Both must have room to stand under the ceilings too.
    /// </summary>
    /// <remarks>A scenario in space is looked at as it is planned.</remarks>
    /// <exception cref="InputException">One of them has no room.</exception>
    public void CheckFits(Robot robot)
    {
        if (Space is not null)
        {
            return;
        }

        var halfWidth = HalfWidthOf(robot);
        if (!HasRoom(new(StartX, StartX), halfWidth))
        {
            throw NoRoom(Source?.Start, "start.x", $"{StartX}");
        }

        if (!HasRoom(Goal, halfWidth))
        {
            throw NoRoom(Source?.Goal, "goal.x", $"[{Goal.Min}, {Goal.Max}]");
        }

        Headroom.RequireOverGround(this);
        Headroom.RequireToStand(this, robot);

        InputException NoRoom(Field? field, string name, FormattableString value)
        {
            FormattableString need = $"each needs a foothold {halfWidth.Min:g4} to {halfWidth.Max:g4} m from their midpoint";
            FormattableString cause = $"is {value}, which leaves no room for the feet: {need}";
            return field?.Error(cause) ?? new(FormattableString.Invariant($"{name} {cause}"));
        }
    }

    /// <summary>Whether the start and the goal of a planar scenario, or of a section, have room for the feet.</summary>
    internal bool Fits(Robot robot) => HasRoom(new(StartX, StartX), HalfWidthOf(robot)) && HasRoom(Goal, HalfWidthOf(robot));

    /// <summary>For a start in space.</summary>
    internal InputException NoRoomAtStart()
    {
        FormattableString cause = $"leaves no room for the feet: each of the four needs a foothold under its hip";
        return Source?.Start.Error(cause) ?? new($"start {cause}");
    }

    private static Interval HalfWidthOf(Robot robot) => new(robot.NarrowestStance / 2, robot.BodyLength / 2);

    /// <summary>Whether some midpoint m and half width h put m - h on one foothold and m + h on one.</summary>
    internal bool HasRoom(Interval middle, Interval halfWidth)
    {
        double beyond = halfWidth.Max + Terrain.Seam, within = halfWidth.Min - Terrain.Seam;
        foreach (var back in Terrain.Between(middle.Min - beyond, middle.Max - within))
        {
            double left = Math.Max(back.From.X + 2 * halfWidth.Min, 2 * middle.Min - back.To.X) - Terrain.Seam;
            double right = Math.Min(back.To.X + 2 * halfWidth.Max, 2 * middle.Max - back.From.X) + Terrain.Seam;
            foreach (var front in back.Foothold ? Terrain.Between(left, right) : [])
            {
                // Three ranges of m (the given one, back + h, front - h) meet if each two do, which bounds h.
                double least = Math.Max(
                    Math.Max(halfWidth.Min, (front.From.X - back.To.X) / 2),
                    Math.Max(middle.Min - back.To.X, front.From.X - middle.Max));
                double most = Math.Min(
                    Math.Min(halfWidth.Max, (front.To.X - back.From.X) / 2),
                    Math.Min(middle.Max - back.From.X, front.To.X - middle.Min));
                if (front.Foothold && least <= most + Terrain.Seam)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
