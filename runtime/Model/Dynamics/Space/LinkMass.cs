using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>The mass of a rigid link in space. Its principal axes are those of its frame.</summary>
/// <param name="Mass">[kg]</param>
/// <param name="Centre">In its frame [m].</param>
/// <param name="Inertia">About x, y and z through that centre [kg m^2].</param>
internal readonly record struct LinkMass(double Mass, Xyz Centre, Xyz Inertia)
{
    /// <summary>
    /// Newton and Euler: the force [N] and the moment [N m] that move it. The body is its own frame, whose position is an
    /// offset [m] from the point that the moment is taken about.
    /// </summary>
    public Vector6 Needed(in FreeBody link)
    {
        Xyz offset = link.Attitude.Apply(Centre), spin = link.Velocity.Angular;
        var force = Mass * link.AccelerationAt(offset);
        var moment = Turned(link.Attitude, link.Acceleration.Angular) + spin.Cross(Turned(link.Attitude, spin));
        return new(force, moment + (link.Position + offset).Cross(force));
    }

    /// <summary>Mass times centre [kg m], in a frame at an offset [m].</summary>
    public Xyz Moment(Xyz origin, in Basis axes) => Mass * (origin + axes.Apply(Centre));

    /// <summary>The inertia times a vector of the world.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Xyz Turned(in Basis axes, Xyz vector) =>
        axes.Apply(new(Inertia.X * vector.Dot(axes.X), Inertia.Y * vector.Dot(axes.Y), Inertia.Z * vector.Dot(axes.Z)));
}
