namespace Jerboa.Planning.Refinement;

/// <summary>The joint angles of a leg [rad].</summary>
internal readonly record struct LegAngles(Form Hip, Form Knee);

/// <summary>
/// The joint curves of a leg in the air. Range and speed are imposed on the control points, so they hold at every instant.
/// </summary>
internal static class Swing
{
    public const int FlightDegree = 5;
    public const int StanceDegree = 2;

    /// <summary>Whether a flight can serve as a guess.</summary>
    public static bool Fits(Phase flight) => Fits(flight.Back, FlightDegree) && Fits(flight.Front, FlightDegree);

    public static bool Fits(LegMotion motion, int degree) =>
        motion is Swinging swing && swing.Hip.Degree == degree && swing.Knee.Degree == degree;

    /// <summary>Sets the leg's curves from a start to an end, or to a free end.</summary>
    public static LegAngles Add(Evaluation evaluation, PhaseModel phase, Leg leg, Swinging guess, LegAngles start, LegAngles? end)
    {
        var (robot, context) = (phase.Robot, phase.Context);
        var hip = phase[PhaseModel.HipOrFoot(leg)] = Joint(evaluation, phase, guess.Hip, start.Hip, end?.Hip, robot.MaxSpeed.Hip);
        var knee = phase[PhaseModel.Knee(leg)] = Joint(evaluation, phase, guess.Knee, start.Knee, end?.Knee, robot.MaxSpeed.Knee);
        var kept = phase[Quantity.Kept][0];
        double least = robot.KneeBend(context.LegLength.Max), most = robot.KneeBend(context.LegLength.Min);
        double leastKept = robot.KneeBend(context.LegLength.Max - context.LegReserve) - least;
        double mostKept = most - robot.KneeBend(context.LegLength.Min + context.LegReserve);
        for (int i = 1; i < (end is null ? knee.Degree + 1 : knee.Degree); i++)
        {
            var bend = robot.KneeSign(leg) * knee[i];
            evaluation.Limit(leastKept * kept - bend + least);
            evaluation.Limit(mostKept * kept + bend - most);
            var legAngle = hip[i] + 0.5 * knee[i];
            evaluation.Limit((legAngle.Value < 0 ? -legAngle : legAngle) - 0.6 * Math.PI);
        }

        return new(hip[^1], knee[^1]);
    }

    /// <summary>Inverse kinematics at the end of a phase in which the leg is planted.</summary>
    public static LegAngles AtLiftOff(PhaseModel phase, Leg leg)
    {
        var (robot, ground) = (phase.Robot, phase.Role(leg).Ground!.Value);
        Form pitch = phase[Quantity.Pitch][^1], footX = phase[PhaseModel.HipOrFoot(leg)][0];
        var (sin, cos) = Math.SinCos(pitch.Value);
        double half = leg.Sign() * robot.BodyLength / 2;
        var x = footX - phase[Quantity.X][^1] - half * pitch.Apply(cos, -sin);
        var z = footX.Apply(ground.PointAt(footX.Value).Z, ground.Slope) - phase[Quantity.Z][^1] + half * pitch.Apply(sin, cos);
        double length = new Vector2d(x.Value, z.Value).Length, bounded = phase.Context.SolvableLength.Clamp(length);
        var direction =
            Form.Chain(Math.Atan2(-x.Value, -z.Value), [x, z], [z.Value / (length * length), -x.Value / (length * length)]);

        // length^2 = thigh^2 + shank^2 + 2 thigh shank cos(knee).
        double thigh = robot.ThighLength, shank = robot.ShankLength, angle = robot.KneeSign(leg) * robot.KneeBend(bounded);
        (sin, cos) = Math.SinCos(angle);
        double slope = bounded == length ? -1 / (thigh * shank * sin) : 0;
        var knee = Form.Chain(angle, [x, z], [slope * x.Value, slope * z.Value]);
        var thighToFoot =
            knee.Apply(Math.Atan2(shank * sin, thigh + shank * cos), shank * (shank + thigh * cos) / (bounded * bounded));
        return new(direction - pitch - thighToFoot, knee);
    }

    private static Curve Joint(Evaluation evaluation, PhaseModel phase, Bezier guess, Form start, Form? end, double speedLimit)
    {
        var curve = new Curve(evaluation.Tape, guess.Degree);
        curve[0] = start;
        for (int i = 1; i <= curve.Degree; i++)
        {
            curve[i] = i == curve.Degree && end is { } given ? given : evaluation.Unknown(guess.Coefficients[i], 3);
        }

        var rate = curve.Derivative(phase[Quantity.Duration][0]);
        var allowed = -phase.Context.Reserve.Torque * phase[Quantity.Kept][0] + 1;
        for (int i = 0; i <= rate.Degree; i++)
        {
            evaluation.Limit(Math.CopySign(1 / speedLimit, rate[i].Value) * rate[i] - allowed);

            // Still legs at touch-down make its exact time matter less.
            evaluation.Cost(phase.Context.Time * rate[i], Preferences.Swing * (i == rate.Degree ? 2 : 1) / curve.Degree);
        }

        return curve;
    }
}
