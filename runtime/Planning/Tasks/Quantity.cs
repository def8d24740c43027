namespace Jerboa.Planning.Tasks;

/// <summary>
/// What fixes the robot at an instant, as slots of a dual number: the seven <see cref="Coordinates"/>, their rates, their
/// accelerations, and three more. In flight, x and z are those of the centre of mass. SI units, world frame.
/// </summary>
internal static class Quantity
{
    public const int X = 0;
    public const int Z = 1;
    public const int Pitch = 2;

    /// <summary>Add this to a coordinate for its rate.</summary>
    public const int Rate = Coordinates.Count;

    /// <summary>Add this to a coordinate for its acceleration.</summary>
    public const int Acceleration = 2 * Coordinates.Count;

    /// <summary>See <see cref="Phase.DoubleStance"/>.</summary>
    public const int Squeeze = 3 * Coordinates.Count;

    public const int Duration = Squeeze + 1;

    /// <summary>The share of the reserve that is kept.</summary>
    public const int Kept = Duration + 1;

    /// <summary>The x of a planted foot. Its leg's angles follow from that, so it takes the hip's slot.</summary>
    public static int Foot(Leg leg) => Coordinates.HipOf(leg);
}
