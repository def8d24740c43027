namespace Jerboa;

/// <summary>
/// One value for each of the planar robot's seven coordinates: the torso's x, z and pitch, then the four joints. They are
/// positions, rates, accelerations or generalised forces.
/// </summary>
internal readonly record struct Coordinates(Planar Torso, HipKnee Back, HipKnee Front)
{
    public const int Count = 7;
    public const int FirstJoint = 3;

    public HipKnee this[Leg leg] => leg == Leg.Back ? Back : Front;

    public double this[int index] => index switch
    {
        < FirstJoint => Torso[index],
        FirstJoint => Back.Hip,
        FirstJoint + 1 => Back.Knee,
        FirstJoint + 2 => Front.Hip,
        _ => Front.Knee,
    };

    public static Coordinates operator +(in Coordinates a, in Coordinates b) =>
        new(a.Torso + b.Torso, a.Back.Plus(b.Back), a.Front.Plus(b.Front));

    public static Coordinates operator -(in Coordinates a, in Coordinates b) =>
        new(a.Torso - b.Torso, a.Back.Minus(b.Back), a.Front.Minus(b.Front));

    public static Coordinates operator *(double k, in Coordinates a) => new(k * a.Torso, a.Back.Times(k), a.Front.Times(k));

    public static Coordinates Of(ReadOnlySpan<double> values) =>
        new(new(values[0], values[1], values[2]), new(values[3], values[4]), new(values[5], values[6]));

    /// <summary>One in a coordinate, and zero in the others.</summary>
    public static Coordinates Unit(int index)
    {
        Span<double> values = stackalloc double[Count];
        values[index] = 1;
        return Of(values);
    }

    /// <summary>The index of a leg's hip; its knee's is the next.</summary>
    public static int HipOf(Leg leg) => FirstJoint + 2 * (int)leg;

    public static int KneeOf(Leg leg) => HipOf(leg) + 1;

    /// <summary>The leg of a joint's index.</summary>
    public static Leg LegOf(int index) => (Leg)((index - FirstJoint) / 2);

    public Coordinates With(Leg leg, HipKnee joints) =>
        leg == Leg.Back ? this with { Back = joints } : this with { Front = joints };

    public double Dot(in Coordinates other) => Torso.Dot(other.Torso) + Back.Dot(other.Back) + Front.Dot(other.Front);

    public void CopyTo(Span<double> values)
    {
        for (int i = 0; i < Count; i++)
        {
            values[i] = this[i];
        }
    }
}
