namespace Jerboa;

/// <summary>An attitude as R = Rz(heading) Rx(roll) Ry(pitch) [rad]. It is singular only for a robot on its side.</summary>
internal readonly record struct TorsoAngles(double Heading, double Roll, double Pitch)
{
    public Rotation Rotation =>
        Rotation.About(new(0, 0, Heading)).Times(Rotation.About(new(Roll, 0, 0))).Times(Rotation.About(new(0, Pitch, 0)));

    /// <summary>The angles of an attitude, with the pitch within half a turn of an earlier one [rad].</summary>
    public static TorsoAngles Of(Rotation attitude, double nearPitch = 0)
    {
        var unit = attitude.Normalised;
        Xyz left = unit.Apply(new(0, 1, 0)), up = unit.Inverse.Apply(new(0, 0, 1));
        double pitch = nearPitch + Math.IEEERemainder(Math.Atan2(-up.X, up.Z) - nearPitch, Math.Tau);
        return new(Math.Atan2(-left.X, left.Y), Math.Asin(Math.Clamp(left.Z, -1, 1)), pitch);
    }

    /// <summary>The same, with the heading too within half a turn of an earlier one.</summary>
    public static TorsoAngles Near(Rotation attitude, TorsoAngles earlier)
    {
        var angles = Of(attitude, earlier.Pitch);
        return angles with { Heading = angles.Heading + Math.Tau * Math.Round((earlier.Heading - angles.Heading) / Math.Tau) };
    }
}
