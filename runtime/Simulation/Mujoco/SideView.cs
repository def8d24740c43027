using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>A shape of the planar model as a capsule in MuJoCo, such that what meets in the side view meets there too.</summary>
/// <param name="Index">Of the shape in the planar model.</param>
/// <param name="Shape">That shape.</param>
/// <param name="Side">-1 on the right, +1 on the left, and 0 in the centre plane.</param>
/// <param name="Y">Of its axis [m].</param>
internal sealed record SideView(int Index, Shape Shape, int Side, double Y)
{
    private string Part => (Shape.Leg, Side) switch
    {
        (null, _) or (_, 0) => Hit.NameOf(Shape),
        (_, < 0) => Hit.NameOf(Shape).Replace(" ", " right ", StringComparison.Ordinal),
        _ => Hit.NameOf(Shape).Replace(" ", " left ", StringComparison.Ordinal),
    };

    private int? Foot => Shape switch
    {
        { IsFoot: false } => null,
        { Leg: var leg } when Side == 0 => (int)leg!,
        _ => Enumerable.Range(0, Quadruped.Feet)
            .Single(foot => Quadruped.LegOf(foot) == Shape.Leg && Quadruped.SideOf(foot) == Side),
    };

    /// <summary>The geoms of a planar world's robot, and those that can hit each other.</summary>
    public static (Geom[] Geoms, (int First, int Second)[] Pairs) GeomsOf(MujocoScene scene)
    {
        SideView[] views = [.. scene.World.Robot.Model.Shapes.SelectMany((shape, index) => Of(scene, shape, index))];
        var pairs = from first in Enumerable.Range(0, views.Length)
                    from second in Enumerable.Range(first + 1, views.Length - first - 1)
                    where CanMeet(scene, views[first], views[second])
                    select (first, second);
        return (Array.ConvertAll(views, view => view.ToGeom()), [.. pairs]);
    }

    /// <summary>
    /// In 3-D a capsule lies as near to the leg's plane as its shape reaches. A shape of the torso that no leg can reach lies
    /// nearest to the middle.
    /// </summary>
    private static SideView[] Of(MujocoScene scene, Shape shape, int index)
    {
        var centred = new SideView(index, shape, Side: 0, Y: 0);
        if (!scene.IsFree)
        {
            return [centred];
        }

        bool nearLegs = shape.Leg is not null || scene.World.Pairs.Any(pair => pair.First == index || pair.Second == index);
        var nearerEnd = shape.Capsule.From.X + shape.Capsule.To.X < 0 ? Leg.Back : Leg.Front;
        double y = shape.Capsule.Across.Clamp(nearLegs ? scene.World.Body.Legs[shape.Leg ?? nearerEnd].FootY : 0);
        return y == 0 && shape.Leg is null ? [centred] : [new(index, shape, Side: -1, -y), new(index, shape, Side: 1, y)];
    }

    /// <summary>Those that meet in the side view, and those side by side that only an abduction can bring together.</summary>
    private static bool CanMeet(MujocoScene scene, SideView a, SideView b)
    {
        if (a.Shape.Leg == b.Shape.Leg && (a.Shape.Leg is null || a.Side == b.Side))
        {
            return false;
        }

        bool inLine = a.Side * b.Side >= 0 && scene.World.Pairs.Contains((a.Index, b.Index));
        return inLine || Math.Abs(a.Y - b.Y) > scene.RadiusOf(a.Shape.Capsule.Radius) + scene.RadiusOf(b.Shape.Capsule.Radius);
    }

    private Geom ToGeom()
    {
        var (from, to, radius) = Shape.Capsule;
        int joint = Shape.IsOnThigh ? LimbJoint.Hip : LimbJoint.Knee;
        string name = $"{Part.Replace(' ', '_')}_{Index}{(Shape.Leg is null && Side < 0 ? "_right" : "")}";
        string body = Shape.Leg is { } leg ? MjcfLinks.BodyName(leg, Side, joint) : MjcfLinks.TorsoName;
        return new(name, Part, body, new(new(from.X, Y, from.Z), new(to.X, Y, to.Z), radius), Foot);
    }
}
