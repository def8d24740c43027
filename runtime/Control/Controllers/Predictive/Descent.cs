namespace Jerboa.Control;

/// <summary>How a flight will end, from the real ballistic path and the best moment to meet the ground.</summary>
/// <param name="Pace">Seconds of the plan for each real second, so that the legs are ready at that moment.</param>
/// <param name="Overshoot">How far ahead of the plan's the centre of mass will be [m].</param>
/// <param name="Tilt">The pitch less the plan's, now [rad].</param>
/// <param name="MomentumError">The momentum then less the plan's, as in <see cref="Centroidal.UnitMomentum"/>.</param>
internal readonly record struct Descent(double Pace, double Overshoot, double Tilt, Planar MomentumError)
{
    /// <summary>Sinking slower than this, in leg lengths for each unit of the time scale, waiting does little.</summary>
    private const double Slow = 0.3;

    /// <summary>The most tilt [rad] that an earlier touch-down makes up for.</summary>
    public const double MostTilt = 0.15;

    /// <summary>The pace eases over this last part of a flight, in units of the time scale.</summary>
    private const double Easing = 0.05;

    private static readonly Interval Paces = new(0.6, 1.5);

    /// <summary>In a flight toward ground of a unit normal.</summary>
    public static Descent Of(Robot robot, Forecast state, GaitState gait, in Target target, Vector2d normal)
    {
        double left = gait.Track.EndOf(gait.Phase) - gait.Time;
        ref readonly var planned = ref gait.Track.Last(gait.Phase);
        var velocity = state.Momentum.Linear - new Vector2d(0, Robot.Gravity * left);
        var miss = state.Centre.Linear + left / 2 * (state.Momentum.Linear + velocity) - planned.Centre.Linear;
        double tilt = state.Torso.Pose.Pitch - target.Pose.Pitch;
        double arm = robot.BodyLength / 2;

        // A flip makes both the hips' height and their turn least. Any other jump brings the lower hip to its height, so that
        // neither leg lands short of stroke.
        double height = miss.Dot(normal), turned = 0, turning = 0;
        if (gait.Track.Flips(gait.Phase))
        {
            turned = arm * (tilt + left * (state.Momentum.Pitch - planned.Momentum.Pitch));
            turning = arm * planned.Momentum.Pitch;
        }
        else
        {
            height -= arm * Math.Min(Math.Abs(tilt), MostTilt);
        }

        var (pace, wait) = Meeting(robot, gait, height, velocity.Dot(normal), turned, turning);
        var momentum = new Planar(velocity - new Vector2d(0, Robot.Gravity * wait), state.Momentum.Pitch);
        return new(pace, miss.X + wait * velocity.X, tilt, momentum - planned.Momentum);
    }

    /// <summary>
    /// The pace, and how much later than planned the feet will land [s]. After a delay d, the hips are too high by
    /// height + d rising, and each is turned aside by turned + d turning [m].
    /// </summary>
    public static (double Pace, double Wait) Meeting(
        Robot robot, GaitState gait, double height, double rising, double turned = 0, double turning = 0)
    {
        double left = gait.Track.EndOf(gait.Phase) - gait.Time;
        double sinking = Math.Min(0, rising), slow = Slow * robot.LegLength.Max / robot.TimeScale();
        double delay = -(height * sinking + turned * turning) / (sinking * sinking + turning * turning + slow * slow);
        double pace = Paces.Clamp(1 - delay / (left + Math.Max(delay, 0) + Easing * robot.TimeScale()));
        return (pace, gait.Overdue ? 0 : delay);
    }
}
