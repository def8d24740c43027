namespace Jerboa.Planning.Space;

/// <summary>Where one of four feet stands: its centre [m, world] is here when its shank has these axes.</summary>
internal readonly record struct SpatialFooting(Xyz Centre, Platform Ground, Basis Shank)
{
    /// <summary>
    /// Each step gains a digit, since a foot is about a tenth as large as its shank. The path leaves more than two do.
    /// </summary>
    private const int RollingSteps = 2;

    /// <summary>
    /// The joint angles [rad] under a torso, with the centre [m, world] that the foot has rolled to. That centre depends on the
    /// path. It is taken from the shortest turn of the shank, which is right to a twentieth of the foot's radius.
    /// </summary>
    public (LimbJoints Angles, Xyz Centre) Under(LimbModel limb, in FreeBody torso, Interval lengths)
    {
        var centre = Centre;
        var angles = limb.Angles(torso.Attitude.Local(centre - torso.Position), lengths);
        for (int step = 0; step < RollingSteps && limb.FootRadius > 0; step++)
        {
            var shank = torso.Attitude.AboutX(angles.Abduction).AboutY(angles.Hip + angles.Knee);
            centre = Centre + limb.FootRadius * shank.TurnFrom(Shank).Cross(Ground.Normal);
            angles = limb.Angles(torso.Attitude.Local(centre - torso.Position), lengths);
        }

        return (angles, centre);
    }
}

/// <summary>A place to stand on four feet.</summary>
/// <param name="Feet">In the order of the limbs.</param>
/// <param name="Yaw">The heading [rad], counting whole turns.</param>
internal sealed record SpatialSite(SpatialFooting[] Feet, double Yaw)
{
    /// <summary>Of the feet's centres [m].</summary>
    public Xyz Middle { get; } = 1.0 / Feet.Length * Feet.Select(foot => foot.Centre).Aggregate((a, b) => a + b);

    /// <summary>The attitude of a torso that faces along the heading, parallel to the plane that best fits the feet.</summary>
    public TorsoAngles Level { get; } = LevelOn(Array.ConvertAll(Feet, foot => foot.Centre), Yaw);

    public Placement Placement => new(Middle.X, Middle.Y, Yaw);

    /// <summary>The robot as it stands, with each foot straight under or over its usual place; null off the footholds.</summary>
    public static SpatialSite? At(JumpContext context, Landscape ground, Placement place)
    {
        var model = SpatialModel.Of(context.Robot);
        var feet = new SpatialFooting[SpatialModel.Feet];
        foreach (var (foot, limb) in model.Limbs.Index())
        {
            var (x, y, _) = place.ToWorld(limb.Hip);
            if (ground.At(x, y) is not { Foothold: true } platform)
            {
                return null;
            }

            feet[foot] = new(new(x, y, platform.HeightAt(x, y) + model.FootRadius / platform.Normal.Z), platform, default);
        }

        return new SpatialSite(feet, place.Yaw).Unrolled(context);
    }

    /// <summary>The site of a posture whose feet are each within a distance [m] of a foothold; else null.</summary>
    public static SpatialSite? Under(JumpContext context, Landscape ground, in SpatialCoordinates posture, double within)
    {
        var body = new SpatialBody(SpatialModel.Of(context.Robot), posture);
        var feet = new SpatialFooting[SpatialModel.Feet];
        double radius = body.Model.FootRadius;
        for (int foot = 0; foot < feet.Length; foot++)
        {
            var centre = posture.Position + body[foot].Foot;
            if (ground.FootholdNear(centre - new Xyz(0, 0, radius), within) is not { } platform)
            {
                return null;
            }

            feet[foot] = new(centre + (radius - platform.Over(centre)) * platform.Normal, platform, body[foot].Shank);
        }

        var ahead = feet[0].Centre + feet[1].Centre - feet[2].Centre - feet[3].Centre;
        double heading = posture.Angles.Heading;
        return new(feet, heading + Math.IEEERemainder(Math.Atan2(ahead.Y, ahead.X) - heading, Math.Tau));
    }

    /// <summary>
    /// The torso's coordinates where a walking controller can take over: level with the feet, over their middle.
    /// </summary>
    public SpatialCoordinates Standing(JumpContext context) =>
        new() { Position = Middle + new Xyz(0, 0, context.Robot.StandingLength), Angles = Level };

    /// <summary>The whole posture under the torso's coordinates.</summary>
    public SpatialCoordinates Posture(JumpContext context, SpatialCoordinates pose)
    {
        var torso = new FreeBody(pose.Position, Basis.Of(pose.Angles));
        foreach (var (foot, limb) in SpatialModel.Of(context.Robot).Limbs.Index())
        {
            pose.SetJoints(foot, Feet[foot].Under(limb, torso, context.SolvableLength).Angles);
        }

        return pose;
    }

    private static TorsoAngles LevelOn(Xyz[] feet, double yaw)
    {
        var up = (feet[0] + feet[1] - feet[2] - feet[3]).Cross(feet[1] + feet[3] - feet[0] - feet[2]).Unit();
        var ahead = Basis.World.AboutZ(yaw).Y.Cross(up).Unit();
        var left = up.Cross(ahead);
        double heading = yaw + Math.IEEERemainder(Math.Atan2(-left.X, left.Y) - yaw, Math.Tau);
        return new(heading, Math.Asin(left.Z), Math.Atan2(-ahead.Z, up.Z));
    }

    /// <summary>The same centres, for the shanks of the standing robot.</summary>
    private SpatialSite Unrolled(JumpContext context)
    {
        var pose = Standing(context);
        var attitude = Basis.Of(pose.Angles);
        return new([.. SpatialModel.Of(context.Robot).Limbs.Zip(Feet, WithShank)], Yaw);

        SpatialFooting WithShank(LimbModel limb, SpatialFooting foot)
        {
            var angles = limb.Angles(attitude.Local(foot.Centre - pose.Position), context.SolvableLength);
            return foot with { Shank = new LimbPosture(limb, attitude, angles).Shank };
        }
    }
}
