namespace Jerboa.Planning.Tasks;

/// <summary>What a limit of a jump keeps within bounds.</summary>
internal enum Bound : byte
{
    /// <summary>A bound of the method, which says nothing of the robot or the ground.</summary>
    Method,
    Friction,
    HipTorque,
    KneeTorque,
    AbductionTorque,
    HipSpeed,
    KneeSpeed,
    HipRange,
    KneeRange,
    TorsoClearance,
    LegClearance,
    Headroom,
    SelfClearance,
    Foothold,
    Goal,
    Apex,
    Power,
    AbductionSpeed,
    AbductionRange,
}

/// <summary>The part of a jump that a limit holds in.</summary>
internal enum JumpPart : byte
{
    Whole,
    Push,
    Flight,
    Landing,
}

/// <summary>The name of a limit. The solver knows it as a number.</summary>
internal readonly record struct Limit(Bound Bound, Leg Leg = default, JumpPart Part = JumpPart.Whole)
{
    /// <summary>
    /// The solver aims this far inside every limit, in the limit's own scale: half a percent of a torque, or a millimetre for
    /// a leg of half a metre. That covers what the limit gains between the instants that are looked at.
    /// </summary>
    public const double Margin = 0.005;

    public static implicit operator int(Limit limit) => (int)limit.Bound | (int)limit.Leg << 8 | (int)limit.Part << 16;

    public static Limit Of(int name) => new((Bound)(byte)name, (Leg)(byte)(name >> 8), (JumpPart)(name >> 16));
}
