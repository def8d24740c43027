namespace Jerboa;

/// <summary>
/// Finds what a robot with a body is near in one posture: its joints' stops, the terrain, and its own links. The planner's notes,
/// the report and the controller all measure by it. Allocates nothing after it is made.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>
    /// The room that a real robot needs, in leg lengths. Its errors grow through a flight, to about 3% of a leg in position and
    /// 0.05 rad in pitch, and its feet are aimed anew.
    /// </summary>
    public const double Room = 0.08;

    /// <summary>Rehearsed plans that kept less than this share of a room often failed, so it is worth a note.</summary>
    public const double Thin = 0.45;

    /// <summary>
    /// A shank is near the ground even in standing. Its room is at most this share of the gap that it has then.
    /// </summary>
    public const double ShankRoom = 0.7;

    /// <summary>Gaps over so many rooms are left out.</summary>
    public const double Lookout = 4;

    private readonly PlanarModel model;
    private readonly Terrain terrain;
    private readonly double room;
    private readonly Capsule[] placed;
    private readonly Proximity[] found;
    private int count;

    public Surroundings(Robot robot, Terrain terrain)
    {
        (model, this.terrain) = (robot.Model, terrain);
        room = Room * (robot.ThighLength + robot.ShankLength);
        placed = new Capsule[model.Shapes.Length];
        found = new Proximity[Coordinates.Count + 2 * model.Shapes.Length + model.Pairs.Length];
    }

    /// <summary>The answer of the last call of <see cref="At"/>.</summary>
    public ReadOnlySpan<Proximity> Last => found.AsSpan(0, count);

    /// <summary>What is near in a posture [world]; nothing, for massless legs. The next call overwrites it.</summary>
    public ReadOnlySpan<Proximity> At(in Coordinates posture)
    {
        count = 0;
        if (model.IsMassless)
        {
            return [];
        }

        var body = new Multibody(model, posture);
        AddStops(posture);
        for (int i = 0; i < placed.Length; i++)
        {
            placed[i] = body.InWorld(model.Shapes[i]);
            if (!model.Shapes[i].IsFoot)
            {
                AddSolid(body, i, terrain, Hazard.Terrain);
                AddSolid(body, i, terrain.Overhead, Hazard.Ceiling);
            }
        }

        AddPairs(body);
        return Last;
    }

    private static Extent Around(in Capsule capsule) => Extent.Around(capsule.From, capsule.To, capsule.Radius);

    private void AddStops(in Coordinates posture)
    {
        double arm = model.Robot.ShankLength;
        for (int joint = Coordinates.FirstJoint; joint < Coordinates.Count; joint++)
        {
            var leg = Coordinates.LegOf(joint);
            int inLeg = joint - Coordinates.HipOf(leg);
            var (least, most) = model[leg][inLeg].Range;
            double above = posture[joint] - least, below = most - posture[joint], gap = arm * Math.Min(above, below);
            if (gap < Lookout * room)
            {
                var slope = (above < below ? arm : -arm) * Coordinates.Unit(joint);
                found[count++] = new(Shape.ThighOf(leg) + inLeg, Hazard.Stop, gap, room, slope);
            }
        }
    }

    /// <summary>Adds the column that leaves a shape least of its room. Ceilings come mirrored in z = 0, as ground.</summary>
    private void AddSolid(in Multibody body, int index, Terrain? solid, Hazard hazard)
    {
        var (from, to, radius) = placed[index];
        bool mirrored = hazard == Hazard.Ceiling;
        var piece = mirrored ? new Capsule(from.Mirrored, to.Mirrored, radius) : placed[index];
        var extent = Around(piece);
        var nearest = new Separation(radius + Lookout * room, default, 0);
        foreach (var column in solid is null ? [] : solid.Between(extent.Left - Lookout * room, extent.Right + Lookout * room))
        {
            if (extent.GapTo(Extent.Under(column)) + radius < nearest.Distance
                && Separation.Of(piece.From, piece.To, column) is var separation && separation.Distance < nearest.Distance)
            {
                nearest = separation;
            }
        }

        // A shape that all but touches the ground in standing is as good as a part of the foot.
        double needed = Math.Min(room, ShankRoom * model.StandingGaps[index]);
        if (nearest.Direction != default && needed > 0)
        {
            var link = model.Shapes[index].Link;
            var away = mirrored ? nearest.Direction.Mirrored : nearest.Direction;
            var slope = body.Load(link, from + nearest.Along * (to - from), away);
            found[count++] = new(link, hazard, nearest.Distance - radius, needed, slope);
        }
    }

    private void AddPairs(in Multibody body)
    {
        foreach (var (first, second) in model.Pairs)
        {
            if (Around(placed[first]).GapTo(Around(placed[second])) > Lookout * room)
            {
                continue;
            }

            var (gap, direction, onFirst, onSecond) = Approach.Between(placed[first], placed[second]);
            Link one = model.Shapes[first].Link, other = model.Shapes[second].Link;
            var slope = body.Load(one, onFirst, direction) - body.Load(other, onSecond, direction);
            found[count++] = new(other, Hazard.OtherLink, gap, room, slope) { Other = one };
        }
    }
}
