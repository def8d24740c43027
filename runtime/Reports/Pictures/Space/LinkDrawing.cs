namespace Jerboa.Reports;

/// <summary>What is drawn of one link of a robot in space: its shapes, and a bone between its joints.</summary>
/// <param name="Foot">The limb that it belongs to; null for the torso.</param>
/// <param name="Joint">The <see cref="LimbJoint"/> that turns it.</param>
/// <param name="Rods">In its own frame.</param>
internal sealed record LinkDrawing(int? Foot, int Joint, Rod[] Rods)
{
    /// <summary>Its colour is the torso's, or that of its end of the robot.</summary>
    public string Style => (Foot, Joint) switch
    {
        (null, _) or (_, LimbJoint.Abduction) => "torso",
        ( < 2, _) => "front",
        _ => "back",
    };

    /// <summary>The torso's first.</summary>
    public static LinkDrawing[] Of(SpatialModel model)
    {
        double bone = RobotDrawing.LineWidth(model.Robot) / 2;
        return
        [
            Link(null, 0, new(Middle(model.Limbs[0]), Middle(model.Limbs[^1]), 2 * bone)),
            .. model.Limbs.SelectMany((limb, foot) => (LinkDrawing[])
            [
                Link(foot, LimbJoint.Abduction, new(default, limb.HipAt, 2 * bone)),
                Link(foot, LimbJoint.Hip, new(default, limb.KneeAt, bone)),
                Link(foot, LimbJoint.Knee, new(default, limb.FootAt, bone)),
            ]),
        ];

        static Xyz Middle(LimbModel limb) => limb.Pivot with { Y = 0 };

        LinkDrawing Link(int? foot, int joint, Rod between) => new(foot, joint,
            [between, .. model.Shapes.Where(shape => shape.Foot == foot && shape.Joint == joint).Select(shape => shape.Rod)]);
    }

    /// <summary>The link in a posture [m, world].</summary>
    public Rod[] Place(SpatialModel model, SpatialCoordinates posture)
    {
        var body = new SpatialBody(model, posture);
        return
        [
            .. from rod in Rods
               let placed = body.Place(new(Foot, Joint, rod))
               select placed with { From = posture.Position + placed.From, To = posture.Position + placed.To },
        ];
    }
}
