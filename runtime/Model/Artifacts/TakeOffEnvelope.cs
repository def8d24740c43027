namespace Jerboa;

/// <summary>
/// The best straight push from rest in one direction, on level ground, from the midpoint of where the feet touch.
/// </summary>
/// <param name="Direction">Angle of the take-off velocity from the vertical [rad], positive toward +x.</param>
/// <param name="Speed">Of the centre of mass at take-off [m/s]; zero where there is no such push.</param>
/// <param name="Crouch">Where the point midway between the hips starts.</param>
/// <param name="Release">Where it ends.</param>
internal readonly record struct Stroke(double Direction, double Speed, Pose Crouch, Pose Release)
{
    /// <summary>The fastest landing from that direction that legs can stop [m/s]. Motors brake harder than they drive.</summary>
    public double LandingSpeed { get; init; } = Speed;
}

/// <summary>
/// Take-off speed by direction, along straight pushes. Played backward, a push is a landing.
/// It guides the foothold search and starts the refinement; it is an estimate and bounds nothing.
/// </summary>
/// <param name="Strokes">Two or more, evenly spaced by rising direction.</param>
internal sealed record TakeOffEnvelope(Stroke[] Strokes)
{
    /// <summary>Estimated rise of the centre of mass in the highest flight [m].</summary>
    public double Height => Strokes.Max(stroke => Math.Pow(stroke.Speed * Math.Cos(stroke.Direction), 2)) / (2 * Robot.Gravity);

    /// <summary>Estimated fall of the centre of mass before the hardest landing [m].</summary>
    public double Drop =>
        Strokes.Max(stroke => Math.Pow(stroke.LandingSpeed * Math.Cos(stroke.Direction), 2)) / (2 * Robot.Gravity);

    /// <summary>Estimated travel in the longest level flight [m].</summary>
    public double Distance =>
        Strokes.Max(stroke => stroke.Speed * stroke.Speed * Math.Abs(Math.Sin(2 * stroke.Direction))) / Robot.Gravity;

    /// <summary>The stroke in a direction [rad], interpolated; beyond the last, the last.</summary>
    public Stroke Toward(double direction)
    {
        double last = Strokes.Length - 1;
        double place =
            Math.Clamp(last * (direction - Strokes[0].Direction) / (Strokes[^1].Direction - Strokes[0].Direction), 0, last);
        int index = Math.Min((int)place, Strokes.Length - 2);
        Stroke a = Strokes[index], b = Strokes[index + 1];
        return new(
            Mix(a.Direction, b.Direction), Mix(a.Speed, b.Speed), MixPose(a.Crouch, b.Crouch), MixPose(a.Release, b.Release))
        {
            LandingSpeed = Mix(a.LandingSpeed, b.LandingSpeed),
        };

        double Mix(double u, double v) => u + (place - index) * (v - u);
        Pose MixPose(Pose u, Pose v) => new(Mix(u.X, v.X), Mix(u.Z, v.Z), Mix(u.Pitch, v.Pitch));
    }
}
