namespace Jerboa.Control;

/// <summary>
/// Tells when an accelerometer is at the end of its range, which no driver reports. The greatest reading so far counts as
/// clipped if it comes again, or if it is a range that is sold: 2, 4, 8 or more g.
/// </summary>
internal sealed class Saturation
{
    /// <summary>Readings that differ by this share are the same. It covers the ways of rounding g and the last bit.</summary>
    private const double Same = 5e-4;

    /// <summary>Under the least range that is sold, by more than a calibration moves it [m/s^2].</summary>
    private double greatest = 1.9 * Robot.Gravity;

    /// <summary>Takes in a reading [m/s^2]. Returns whether any axis may have been cut off.</summary>
    public bool Clips(Xyz reading)
    {
        double peak = Math.Max(Math.Abs(reading.X), Math.Max(Math.Abs(reading.Y), Math.Abs(reading.Z)));
        if (peak <= (1 + Same) * greatest)
        {
            return peak >= (1 - Same) * greatest;
        }

        greatest = peak;
        double sold = Robot.Gravity * Math.Pow(2, Math.Round(Math.Log2(peak / Robot.Gravity)));
        return Math.Abs(peak - sold) <= Same * sold;
    }
}
