using Jerboa.Tests.Checking;

namespace Jerboa.Tests.Reports;

public class MotionCsvTests
{
    private static readonly Plan Planar = BodyHop.Go2.Plan();

    [Test]
    public void APlanInSpaceIsExportedInEqualStepsButNotAsPlanar()
    {
        using var folder = new ScratchFolder();
        (Sway.Go2 with { Verified = true }).Save(folder["plan.json"]);
        Assert.That((Export("motion").Exit, Export("joints").Exit), Is.EqualTo((0, 0)));
        var (header, rows) = JointCsvTests.Read(folder["motion.csv"]);
        var joints = JointCsvTests.Read(folder["joints.csv"]);
        Assert.That(rows.Select(row => row[0]), Is.EqualTo(Enumerable.Range(0, 8).Select(step => step / 8.0)));
        Assert.That(header, Has.Length.EqualTo(20 + 6 + 24 + 28));
        Assert.That(header, Does.Contain("root_wz").And.Contain("RL_calf_joint_torque").And.Contain("RR_fy"));
        Assert.That(header[..20], Is.EqualTo(joints.Header));
        Assert.That(rows[^1][1..20], Is.EqualTo(joints.Rows[^1][1..]));
        Assert.That(rows[^1][20..26].Max(Math.Abs), Is.LessThan(1e-9));
        var refusal = Export("planar");
        Assert.That((refusal.Exit, File.Exists(folder["planar.csv"])), Is.EqualTo((2, false)));
        Assert.That(refusal.Error, Does.Contain("--format motion"));

        Outcome Export(string format) => Shell.RunIn(folder.Root, Checkout.Built("jerboa"),
            "export", "plan.json", "--out", $"{format}.csv", "--format", format, "--rate", "8");
    }

    [Test]
    public void APlanarPlanForAScenarioInSpaceLiesAlongItsStart()
    {
        var lifted = Lifted.Of(Planar, new(3, -2, 2.5));
        MotionTable inSpace = new(lifted), inPlane = new(Planar with { Scenario = lifted.Scenario });
        foreach (double time in inSpace.Times(30))
        {
            Assert.That(inPlane.RowAt(time), Is.EqualTo(inSpace.RowAt(time)).Within(1e-5), $"at {time}");
        }
    }

    [Test]
    public void VelocitiesAreThoseOfTheModelsOwnRootAndJoints()
    {
        const double Step = 1e-6, Time = 0.3;
        var joints = Sway.Go2.Robot.Body!.Source!.Joints.Select(joint => joint with { Sign = -1, Zero = 0.5 }).ToArray();
        var source = new SourceModel(new(0.1, 0.02, -0.05), Rotation.About(new(0.3, 1, -2)), new(joints));
        var plan = Sway.Go2.WithBuild(body => body with { Source = source });
        var (before, now, after) = (Row(plan, Time - Step), Row(plan, Time), Row(plan, Time + Step));
        var turn = Basis.Of(Attitude(after)).TurnFrom(Basis.Of(Attitude(before)));
        foreach (var (index, axis) in "xyz".Index())
        {
            Assert.That(now[$"root_v{axis}"], Is.EqualTo(Rate($"root_{axis}")).Within(1e-7));
            Assert.That(now[$"root_w{axis}"], Is.EqualTo(turn[index] / (2 * Step)).Within(1e-7));
        }

        Assert.That(joints.Max(joint => Math.Abs(now[$"{joint.Name}_velocity"] - Rate(joint.Name))), Is.LessThan(1e-6));
        var limbs = plan.Trajectory.At(Time).Spatial!.Value.Limbs;
        Assert.That(now["RR_hip_joint_torque"], Is.EqualTo(-limbs.BackRight.Abduction.Torque));
        Assert.That(now["FL_calf_joint"], Is.EqualTo(0.5 - limbs.FrontLeft.Knee.Angle));

        double Rate(string column) => (after[column] - before[column]) / (2 * Step);

        static Rotation Attitude(Dictionary<string, double> row) =>
            new(row["root_qw"], row["root_qx"], row["root_qy"], row["root_qz"]);
    }

    [Test]
    public void ARobotWithOneLegAtEachEndSharesItsForceBetweenTwoFeetButNotItsTorque()
    {
        var plan = Hop.Paper.Plan();
        var (row, back) = (Row(plan, 0.05), plan.Trajectory.At(0.05).Back);
        var foot = ((Planted)plan.Trajectory.Phases[0].Back).Foot;
        string[] columns = ["RR_contact", "RR_x", "RL_y", "RL_z", "RR_fz", "RL_fx", "back_knee_torque", "back_hip_velocity"];
        double[] expected = [1, foot.X, 0, foot.Z, back.Force.Z / 2, back.Force.X / 2, back.Torque.Knee, back.Rates.Hip];
        Assert.That(columns.Select(column => row[column]), Is.EqualTo(expected).Within(1e-12));
    }

    private static Dictionary<string, double> Row(Plan plan, double time)
    {
        var table = new MotionTable(plan);
        return table.Columns.Zip(table.RowAt(time)).ToDictionary();
    }
}
