namespace Jerboa.Simulation;

/// <summary>One of the robot's shapes as a capsule or a sphere in MuJoCo.</summary>
/// <param name="Name">Unlike that of any other.</param>
/// <param name="Part">What it belongs to, such as "front left shank".</param>
/// <param name="Body">The name of the body that carries it.</param>
/// <param name="Rod">In that body's frame, without a skin.</param>
/// <param name="Foot">Its place among the engine's feet, if it is one.</param>
internal sealed record Geom(string Name, string Part, string Body, Rod Rod, int? Foot)
{
    /// <summary>A limb's frames lie on its joints in the model, and in the centre plane in MuJoCo.</summary>
    public static Geom Of(SpatialModel model, in SpatialShape shape, int index)
    {
        string name = $"{shape.Name.Replace(' ', '_')}_{index}";
        if (shape.Foot is not { } foot)
        {
            return new(name, shape.Name, MjcfLinks.TorsoName, shape.Rod, Foot: null);
        }

        var limb = model.Limbs[foot];
        var origin = (shape.Joint == LimbJoint.Abduction ? limb.Pivot : limb.Hip) with { X = 0 };
        var rod = shape.Rod with { From = origin + shape.Rod.From, To = origin + shape.Rod.To };
        return new(name, shape.Name, MjcfLinks.BodyName(limb.Leg, (int)limb.Side, shape.Joint), rod, shape.IsFoot ? foot : null);
    }
}
