namespace Jerboa.Planning.Paper;

/// <summary>Turns solved jumps into phases: one for each stretch of the gait, and one for each flight.</summary>
/// <param name="robot">The robot.</param>
/// <param name="origin">The world point [m] that the model measures from.</param>
internal sealed class PaperMotion(Robot robot, Vector2d origin)
{
    public List<Phase> Phases(List<PaperJump> jumps)
    {
        var phases = new List<Phase>();
        var paths = jumps.ConvertAll(Path);
        for (int i = 0; i < jumps.Count; i++)
        {
            var jump = jumps[i];
            Feet feet = FeetOf(jump.Frame), target = FeetOf(jump.Landing.Frame);
            phases.AddRange(StancePhases.Of(robot, jump.StanceTime, paths[i], feet, jump.Modes));

            var flight = Flight(jump, paths[i], paths.ElementAtOrDefault(i + 1));
            phases.Add(new(jump.FlightTime, flight, Tucked(Leg.Back), Tucked(Leg.Front)));

            Swinging Tucked(Leg leg) => PrescribedSwing.Tucked(robot, leg, flight, feet[leg], target[leg]);
        }

        return phases;
    }

    private Feet FeetOf(Pose frame)
    {
        Vector2d middle = origin + frame.Position, half = new Vector2d(robot.BodyLength / 2, 0).Rotated(frame.Pitch);
        return new(middle - half, middle + half);
    }

    private BodyPath Path(PaperJump jump)
    {
        var middle = origin + jump.Frame.Position;
        var points = Array.ConvertAll(jump.Poses, pose => pose.Position.Rotated(jump.Frame.Pitch));
        return new(
            new Bezier(Array.ConvertAll(points, point => point.X)) + middle.X,
            new Bezier(Array.ConvertAll(points, point => point.Z)) + middle.Z,
            new Bezier(Array.ConvertAll(jump.Poses, pose => pose.Pitch)) + jump.Frame.Pitch);
    }

    /// <summary>
    /// The ballistic arc from the end of a stance. The envelopes let the next stance start a little off that arc, so a cubic
    /// term spreads the difference over the flight: pose and twist do not step.
    /// </summary>
    private static BodyPath Flight(PaperJump jump, BodyPath before, BodyPath? after)
    {
        double time = jump.FlightTime;
        return new(Arc(before.X, after?.X, 0), Arc(before.Z, after?.Z, -Robot.Gravity), Arc(before.Pitch, after?.Pitch, 0));

        Bezier Arc(Bezier from, Bezier? to, double acceleration)
        {
            var arc = new Bezier(acceleration).Integral(time, from.Derivative(jump.StanceTime).At(1)).Integral(time, from.At(1));
            return to is null ? arc : arc + (to.At(0) - arc.At(1)) * new Bezier(0, 0, 1, 1);
        }
    }
}

/// <summary>The places of the feet [m, world].</summary>
internal sealed record Feet(Vector2d Back, Vector2d Front)
{
    public Vector2d this[Leg leg] => leg == Leg.Back ? Back : Front;
}
