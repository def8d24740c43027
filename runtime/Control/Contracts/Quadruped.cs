using System.Runtime.CompilerServices;

namespace Jerboa.Control;

/// <summary>
/// One value for each motor of a quadruped: the legs front right, front left, back right and back left, each with its
/// abduction (about +x), hip and knee.
/// </summary>
[InlineArray(Quadruped.Motors)]
public struct QuadrupedJoints<T>
    where T : unmanaged
{
    private T element;
}

/// <summary>What an index into <see cref="QuadrupedJoints{T}"/> stands for.</summary>
internal static class Quadruped
{
    public const int Feet = 4;
    public const int MotorsPerLeg = 3;
    public const int Motors = Feet * MotorsPerLeg;

    /// <summary>The planar leg that a foot belongs to.</summary>
    public static Leg LegOf(int foot) => foot < 2 ? Leg.Front : Leg.Back;

    /// <summary>-1 for a right foot, +1 for a left one.</summary>
    public static double SideOf(int foot) => foot % 2 == 0 ? -1 : 1;
}
