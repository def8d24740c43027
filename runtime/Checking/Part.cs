namespace Jerboa.Checking;

/// <summary>What a rule is about: the whole robot, which is the default, a leg in the plane, or one of four in space.</summary>
internal readonly record struct Part(int Index)
{
    public const int Count = FirstFoot + SpatialModel.Feet;

    private const int Back = 1, Front = 2, FirstFoot = 3;

    public Leg? Leg => Index switch
    {
        0 => null,
        Front or FirstFoot or FirstFoot + 1 => Jerboa.Leg.Front,
        _ => Jerboa.Leg.Back,
    };

    public LegSide? Side => Index < FirstFoot ? null : (LegSide)((Index - FirstFoot) % 2);

    public static implicit operator Part(Leg? leg) => leg is { } end ? new(Back + (int)end) : default;

    /// <summary>By the order of <see cref="SpatialModel.Limbs"/>; the whole robot for null.</summary>
    public static Part OfFoot(int? foot) => new(FirstFoot + foot ?? 0);
}
