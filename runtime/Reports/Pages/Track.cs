using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>
/// Samples as the report's script reads them: one list for each quantity, with null for a value that is not finite.
/// Torques are those of one motor.
/// </summary>
internal static class Track
{
    /// <summary>A foot this near a foothold [m] is drawn with that foothold's friction cone.</summary>
    private const double NearFoothold = 0.05;

    public static void Write(Utf8JsonWriter json, string name, Plan plan, List<Sample> samples)
    {
        int sides = RobotDrawing.Sides(plan.Robot);
        bool hasLimbs = samples.Exists(at => at.Spatial is { } spatial && spatial.Limbs != default);
        json.WriteStartObject(name);
        Column("t", at => at.Time, 6);
        Column("x", at => at.Pose.X, 4);
        Column("z", at => at.Pose.Z, 4);
        Column("pitch", at => at.Pose.Pitch, 4);
        Column("vx", at => at.Twist.Vx, 3);
        Column("vz", at => at.Twist.Vz, 3);
        if (samples[0].Spatial is not null)
        {
            Column("y", at => at.Spatial!.Value.Y, 5);
            Column("roll", at => at.Spatial!.Value.Roll, 5);
            Column("heading", at => at.Spatial!.Value.Heading, 5);
        }

        foreach (var leg in Enum.GetValues<Leg>())
        {
            json.WriteStartObject(Spelling.Of(leg));
            Column("contact", at => at[leg].Contact ? 1 : 0, 0);
            Column("hip", at => at[leg].Angles.Hip, 4);
            Column("knee", at => at[leg].Angles.Knee, 4);
            Column("hipRate", at => at[leg].Rates.Hip, 2);
            Column("kneeRate", at => at[leg].Rates.Knee, 2);
            Column("fx", at => at[leg].Force.X, 3);
            Column("fz", at => at[leg].Force.Z, 3);
            Column("hipTorque", at => at[leg].Torque.Hip / sides, 3);
            Column("kneeTorque", at => at[leg].Torque.Knee / sides, 3);
            Column("slope", at => FootholdOf(at, leg).Pitch, 4);
            Column("friction", at => plan.Robot.FrictionOn(FootholdOf(at, leg)), 4);
            if (hasLimbs)
            {
                Limb("left", limbs => leg == Leg.Back ? limbs.BackLeft : limbs.FrontLeft);
                Limb("right", limbs => leg == Leg.Back ? limbs.BackRight : limbs.FrontRight);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();

        Segment FootholdOf(Sample at, Leg leg) =>
            plan.Scenario.Terrain.FootholdNear(plan.Robot.Foot(leg, at), NearFoothold + plan.Robot.Model.FootRadius)
            ?? new(default, new(1, 0));

        void Limb(string side, Func<PerFoot<LimbSample>, LimbSample> pick)
        {
            LimbSample Of(Sample at) => pick(at.Spatial!.Value.Limbs);
            json.WriteStartObject(side);
            Column("hipRate", at => Of(at).Hip.Rate, 2);
            Column("kneeRate", at => Of(at).Knee.Rate, 2);
            Column("hipTorque", at => Of(at).Hip.Torque, 2);
            Column("kneeTorque", at => Of(at).Knee.Torque, 2);
            json.WriteEndObject();
        }

        void Column(string key, Func<Sample, double> quantity, int decimals) =>
            WriteColumn(json, key, samples.Select(quantity), decimals);
    }

    public static void WriteColumn(Utf8JsonWriter json, string key, IEnumerable<double> values, int decimals)
    {
        json.WriteStartArray(key);
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                // Adding zero turns -0 into 0.
                json.WriteNumberValue(Math.Round(value, decimals) + 0.0);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }
}
