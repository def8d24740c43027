using System.Globalization;
using Jerboa.Reports;
using Jerboa.Tests.Checking;
using Microsoft.VisualBasic.FileIO;

namespace Jerboa.Tests.Reports;

public class JointCsvTests
{
    private const string Root = "t,root_x,root_y,root_z,root_qx,root_qy,root_qz,root_qw";

    private static readonly Plan Go2 = BodyHop.Go2.Plan();

    [Test]
    public void ARobotWithNoSourceModelHasJerboasNames()
    {
        using var folder = new ScratchFolder();
        var plan = Hop.Paper.Plan();
        plan.Save(folder["plan.json"]);
        var outcome = Shell.RunIn(folder.Root, Checkout.Built("jerboa"),
            "export", "plan.json", "--out", "joints.csv", "--format", "joints", "--rate", "20");
        Assert.That((outcome.Exit, outcome.Error), Is.EqualTo((0, "")));
        var (header, rows) = Read(folder["joints.csv"]);
        var (time, (x, z, pitch), _, back, front) = plan.Trajectory.At(0.05);
        double[] expected =
        [
            time, x, 0, z, 0, Math.Sin(pitch / 2), 0, Math.Cos(pitch / 2),
            back.Angles.Hip, back.Angles.Knee, front.Angles.Hip, front.Angles.Knee,
        ];
        Assert.That(string.Join(',', header), Is.EqualTo($"{Root},back_hip,back_knee,front_hip,front_knee"));
        Assert.That(rows[1], Is.EqualTo(expected).Within(1e-15));
        Assert.That(rows[^1][0], Is.EqualTo(plan.Trajectory.Duration));
    }

    [TestCase("a,b;c", "a,b;c")]
    [TestCase("say \"knee\"\nagain", "say \"knee\"\nagain")]
    [TestCase(" 膝 ", " 膝 ")]
    [TestCase("=1+2", "'=1+2")]
    [TestCase("\t@SUM(A1,A2)", "'\t@SUM(A1,A2)")]
    public void AJointsNameStaysText(string name, string read)
    {
        using var folder = new ScratchFolder();
        var plan = WithFirstJointNamed(name);
        JointCsv.Save(folder["joints.csv"], plan, rate: 1);
        var (header, rows) = Read(folder["joints.csv"]);
        Assert.That((header[8], header.Length, rows[0].Length), Is.EqualTo((read, 20, 20)));
        Assert.That(JointCsv.Renamed(plan.Robot).Count(), Is.EqualTo(name == read ? 0 : 1));
    }

    [Test]
    public void AJointNamedLikeAnotherColumnIsRefused()
    {
        using var folder = new ScratchFolder();
        var error = Assert.Throws<InputException>(() => JointCsv.Save(folder["joints.csv"], WithFirstJointNamed("root_x"), 1));
        Assert.That(error!.Message, Does.Contain("two columns would be named 'root_x'"));
        Assert.That(File.Exists(folder["joints.csv"]), Is.False);
    }

    internal static (string[] Header, List<double[]> Rows) Read(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        string[] header = parser.ReadFields()!;
        List<double[]> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        }

        return (header, rows);
    }

    private static Plan WithFirstJointNamed(string name) => Go2.WithBuild(body => body with
    {
        Source = body.Source! with { Joints = new([body.Source.Joints[0] with { Name = name }, .. body.Source.Joints.Skip(1)]) },
    });
}
