using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>
/// Samples as the report's script reads them: one list for each quantity, with null for a value that is not finite.
/// </summary>
internal static class Track
{
    /// <summary>A foot this near a foothold [m] is drawn with that foothold's friction cone.</summary>
    private const double NearFoothold = 0.05;

    public static void Write(Utf8JsonWriter json, string name, Plan plan, List<Sample> samples)
    {
        json.WriteStartObject(name);
        Column("t", at => at.Time, 6);
        Column("x", at => at.Pose.X, 4);
        Column("z", at => at.Pose.Z, 4);
        Column("pitch", at => at.Pose.Pitch, 4);
        Column("vx", at => at.Twist.Vx, 3);
        Column("vz", at => at.Twist.Vz, 3);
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
            Column("hipTorque", at => at[leg].Torque.Hip, 3);
            Column("kneeTorque", at => at[leg].Torque.Knee, 3);
            Column("slope", at => Slope(Snapshots.Foot(plan.Robot, at, leg)), 4);
            json.WriteEndObject();
        }

        json.WriteEndObject();

        double Slope(Vector2d foot) => plan.Scenario.Terrain.FootholdNear(foot, NearFoothold)?.Pitch ?? 0;

        void Column(string key, Func<Sample, double> quantity, int decimals)
        {
            json.WriteStartArray(key);
            foreach (double value in samples.Select(quantity))
            {
                if (double.IsFinite(value))
                {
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
}
