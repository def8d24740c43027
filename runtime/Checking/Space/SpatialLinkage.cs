using static Jerboa.SpatialCoordinates;

namespace Jerboa.Checking;

/// <summary>
/// The checker's own kinematics of the thirteen links, over a stretch of time. The torso hangs from the world by three hinges,
/// R = Rz(heading) Rx(roll) Ry(pitch), and each limb from the torso by three more. Frames are along the world's axes.
/// </summary>
internal sealed class SpatialLinkage(SpatialModel model)
{
    public const int LimbLinks = SpatialModel.Feet * LimbJoints.Count;

    private readonly Hinge[] hinges = new Hinge[Count];
    private readonly SeriesFrame[] links = new SeriesFrame[LimbLinks];
    private SeriesFrame torso;

    public SpatialModel Model => model;

    public ref readonly SeriesFrame Torso => ref torso;

    /// <summary>The coordinates that turn the torso, from the world inward.</summary>
    public static ReadOnlySpan<int> TorsoHinges => [Heading, Roll, Pitch];

    /// <summary>Where a limb's joint is on the link before it [m].</summary>
    public static Xyz JointAt(LimbModel limb, int joint) => joint switch
    {
        LimbJoint.Abduction => limb.Pivot,
        LimbJoint.Hip => limb.HipAt,
        _ => limb.KneeAt,
    };

    public ref readonly Hinge HingeOf(int coordinate) => ref hinges[coordinate];

    /// <summary>The mount, the thigh and the shank of a placed limb.</summary>
    public ReadOnlySpan<SeriesFrame> Limb(int foot) => links.AsSpan(foot * LimbJoints.Count, LimbJoints.Count);

    public SeriesXyz FootCentre(int foot) => Limb(foot)[LimbJoint.Knee].Point(model.Limbs[foot].FootAt);

    /// <summary>Takes the first six <see cref="SpatialCoordinates"/>.</summary>
    public void PlaceTorso(ReadOnlySpan<Series> posture)
    {
        hinges[Heading] = new(Hinge.AboutZ, posture[Heading]);
        hinges[Roll] = new(Hinge.AboutX, posture[Roll]);
        hinges[Pitch] = new(Hinge.AboutY, posture[Pitch]);
        torso = SeriesFrame.At(SeriesXyz.Of(posture));
        foreach (int angle in TorsoHinges)
        {
            torso.Pass(default, hinges[angle]);
        }
    }

    /// <summary>Takes a limb's coordinates, once the torso is placed.</summary>
    public void PlaceLimb(int foot, ReadOnlySpan<Series> posture)
    {
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            int index = JointOf(foot, joint);
            hinges[index] = new(joint == LimbJoint.Abduction ? Hinge.AboutX : Hinge.AboutY, posture[index]);
        }

        Hang(foot, torso, links.AsSpan(foot * LimbJoints.Count));
    }

    /// <summary>Writes the three frames of a placed limb, for a torso with any frame.</summary>
    public void Hang(int foot, SeriesFrame frame, Span<SeriesFrame> limb)
    {
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            frame.Pass(JointAt(model.Limbs[foot], joint), hinges[JointOf(foot, joint)]);
            limb[joint] = frame;
        }
    }

    /// <summary>[rad/s, world]: the sum of each hinge's rate along its axis.</summary>
    public SeriesXyz TorsoSpin(ReadOnlySpan<Series> rates)
    {
        ref readonly var heading = ref hinges[Heading];
        return new SeriesXyz(rates[Roll] * heading.Cos, rates[Roll] * heading.Sin, rates[Heading]) + rates[Pitch] * torso.Y;
    }

    /// <summary>The same for the shank of a placed limb. Hip and knee turn about the mount's y.</summary>
    public SeriesXyz ShankSpin(int foot, ReadOnlySpan<Series> rates)
    {
        var joints = rates[JointOf(foot, 0)..];
        ref readonly var mount = ref Limb(foot)[LimbJoint.Abduction];
        return TorsoSpin(rates) + joints[LimbJoint.Abduction] * mount.X + (joints[LimbJoint.Hip] + joints[LimbJoint.Knee]) * mount.Y;
    }
}
