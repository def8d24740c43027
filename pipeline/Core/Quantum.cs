using System.Globalization;

namespace Jerboa.Pipeline;

/// <summary>
/// Rounding that keeps last-bit differences, in a robot's numbers or a machine's libraries, out of an artifact.
/// </summary>
internal static class Quantum
{
    /// <summary>To some significant digits. Adding zero turns -0 into 0.</summary>
    public static double Round(double value, int digits = 14) =>
        double.Parse(value.ToString($"g{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;

    public static Vector3d Round(Vector3d point, int decimals) =>
        new(Math.Round(point.U, decimals), Math.Round(point.V, decimals), Math.Round(point.W, decimals));

    /// <summary>A stroke is an estimate, and comes from the system's sine and cosine: it keeps five decimals.</summary>
    public static Stroke Round(Stroke stroke) => new(
        Math.Round(stroke.Direction, 5),
        Math.Round(stroke.Speed, 5),
        Round(Vector3d.From(stroke.Crouch), 5).ToPose(),
        Round(Vector3d.From(stroke.Release), 5).ToPose());

    public static Robot Round(Robot robot) => robot with
    {
        Mass = Round(robot.Mass),
        PitchInertia = Round(robot.PitchInertia),
        BodyLength = Round(robot.BodyLength),
        BodyRadius = Round(robot.BodyRadius),
        ThighLength = Round(robot.ThighLength),
        ShankLength = Round(robot.ShankLength),
        LegLength = new(Round(robot.LegLength.Min), Round(robot.LegLength.Max)),
        TorqueLimit = Round(robot.TorqueLimit),
        SpeedLimit = robot.SpeedLimit is { } speed ? Round(speed) : null,
        Friction = Round(robot.Friction),
    };

    private static HipKnee Round(HipKnee pair) => new(Round(pair.Hip), Round(pair.Knee));
}
