using static Jerboa.SpatialCoordinates;

namespace Jerboa.Checking;

/// <summary>
/// The checker's own inverse dynamics of a placed <see cref="SpatialLinkage"/>: M a + bias - sum of J^T f, by the recursive
/// Newton-Euler algorithm on each link's own axes. A force acts where its foot touches.
/// </summary>
internal sealed class SpatialDynamics(SpatialLinkage linkage)
{
    private readonly SpatialModel model = linkage.Model;
    private readonly LinkLoad[] loads = new LinkLoad[LimbJoints.Count];
    private LinkMotion torso;
    private LinkLoad unsupplied;

    public Series[] Rates { get; } = new Series[Count];

    public Series[] Accelerations { get; } = new Series[Count];

    /// <summary>By coordinate, the motors' torques before losses [N m], for the limbs that were added.</summary>
    public Series[] Torques { get; } = new Series[Count];

    /// <summary>Once every limb is added: the wrench that nothing supplies, on the torso's axes and about its origin.</summary>
    public ref readonly LinkLoad Unsupplied => ref unsupplied;

    /// <summary>Starts with a torso that moves by the rates and accelerations, in some gravity [m/s^2].</summary>
    public void Begin(double gravity)
    {
        var motion = LinkMotion.FromRest(new(Accelerations[X], Accelerations[Y], Accelerations[Z] + gravity), default);
        foreach (int angle in SpatialLinkage.TorsoHinges)
        {
            motion.Pass(default, linkage.HingeOf(angle), Rates[angle], Accelerations[angle]);
        }

        Begin(motion);
    }

    /// <summary>Starts with a torso that moves in a given way.</summary>
    public void Begin(in LinkMotion motion)
    {
        torso = motion;
        unsupplied = torso.Needed(model.Torso);
    }

    /// <summary>Adds a limb, with the ground's force on it [N, world] if its foot is planted.</summary>
    public void AddLimb(int foot, PlantedFoot? planted, in SeriesXyz force)
    {
        var limb = model.Limbs[foot];
        var motion = torso;
        ReadOnlySpan<LinkMass> masses = [limb.Mount, limb.Thigh, limb.Shank];
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            int index = JointOf(foot, joint);
            motion.Pass(SpatialLinkage.JointAt(limb, joint), linkage.HingeOf(index), Rates[index], Accelerations[index]);
            loads[joint] = motion.Needed(masses[joint]);
        }

        if (planted is not null)
        {
            ref readonly var shank = ref linkage.Limb(foot)[LimbJoint.Knee];
            var aboutCentre = SeriesXyz.Cross(limb.FootRadius * planted.Normal, force);
            loads[LimbJoint.Knee].Add(limb.FootAt, shank.Local(-1 * force), shank.Local(aboutCentre));
        }

        for (int joint = LimbJoint.Knee; joint >= 0; joint--)
        {
            int index = JointOf(foot, joint);
            ref readonly var hinge = ref linkage.HingeOf(index);
            ref var parent = ref joint > 0 ? ref loads[joint - 1] : ref unsupplied;
            Torques[index] = hinge.PartOf(loads[joint].Moment) + limb[joint].RotorInertia * Accelerations[index];
            parent.Add(SpatialLinkage.JointAt(limb, joint), hinge.ToParent(loads[joint].Force), hinge.ToParent(loads[joint].Moment));
        }
    }
}
