using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>
/// One value for each of a quadruped's eighteen coordinates, or of their derivatives: the torso's x, y and z, its
/// <see cref="TorsoAngles"/>, and the twelve joints in the order of the motors.
/// </summary>
[InlineArray(Count)]
internal struct SpatialCoordinates
{
    public const int Count = 18;
    public const int X = 0, Y = 1, Z = 2, Roll = 3, Pitch = 4, Heading = 5, FirstJoint = 6;

    private double element;

    public Xyz Position
    {
        readonly get => new(this[X], this[Y], this[Z]);
        set => (this[X], this[Y], this[Z]) = value;
    }

    public TorsoAngles Angles
    {
        readonly get => new(this[Heading], this[Roll], this[Pitch]);
        set => (this[Heading], this[Roll], this[Pitch]) = value;
    }

    /// <summary>The index of a <see cref="LimbJoint"/> of a foot's limb.</summary>
    public static int JointOf(int foot, int joint) => FirstJoint + LimbJoints.Count * foot + joint;

    public readonly LimbJoints Joints(int foot) => new(this[JointOf(foot, 0)], this[JointOf(foot, 1)], this[JointOf(foot, 2)]);

    public void SetJoints(int foot, LimbJoints joints) =>
        (this[JointOf(foot, 0)], this[JointOf(foot, 1)], this[JointOf(foot, 2)]) = joints;
}

/// <summary>The eighteen coordinates at an instant, with their first and second time derivatives.</summary>
internal struct SpatialMovement
{
    public SpatialCoordinates Posture, Rates, Accelerations;

    public readonly void Deconstruct(
        out SpatialCoordinates posture, out SpatialCoordinates rates, out SpatialCoordinates accelerations) =>
        (posture, rates, accelerations) = (Posture, Rates, Accelerations);

    /// <summary>The posture (0), or one of its derivatives.</summary>
    [UnscopedRef]
    public ref SpatialCoordinates OfOrder(int order)
    {
        if (order == 0)
        {
            return ref Posture;
        }

        return ref order == 1 ? ref Rates : ref Accelerations;
    }
}
