using Jerboa.Tests.Checking;

namespace Jerboa.Tests.Files;

public class FileCommandTests
{
    [Test]
    public void InitWritesATaskThatFitsAndOverwritesNothing()
    {
        using var folder = new ScratchFolder();
        Assert.That(Jerboa(folder, "init").Exit, Is.Zero);
        Scenario.Load(folder["scenario.yaml"], Assert.Fail).CheckFits(Robot.Load(folder["robot.yaml"], Assert.Fail));

        folder.Write("robot.yaml", "mine");
        File.Delete(folder["scenario.yaml"]);
        Assert.That(Jerboa(folder, "init").Output, Does.Contain("Kept ./robot.yaml").And.Contain("Wrote ./scenario.yaml"));
        Assert.That(File.ReadAllText(folder["robot.yaml"]), Is.EqualTo("mine"));
    }

    [Test]
    public void CheckTrustsThePhysicsNotTheVerifiedFlag()
    {
        using var folder = new ScratchFolder();
        Hop.Paper.Plan().Save(folder["good.json"]);
        Hop.Paper.Plan().WithRobot(robot => robot with { Friction = 0.1 }).Save(folder["icy.json"]);
        Outcome good = Jerboa(folder, "check", "good.json"), icy = Jerboa(folder, "check", "icy.json", "--json");
        Assert.That((good.Exit, icy.Exit), Is.EqualTo((0, 1)));
        Assert.That(good.Output, Does.Match(@"ok +knee torque +0\.\d+ +of limit +0\.\d{4} +(back|front)").And.Contain("PASS"));
        var broken = icy.Json.GetProperty("margins").EnumerateArray().Single(margin => !margin.GetProperty("holds").GetBoolean());
        Assert.That(broken.GetProperty("rule").GetString(), Is.EqualTo("friction"));
        Assert.That(broken.GetProperty("margin").GetDouble(), Is.Negative);
    }

    [Test]
    public void ExportWritesTheDocumentedColumnsAndRefusesBadOptions()
    {
        using var folder = new ScratchFolder();
        var plan = Hop.Paper.Plan();
        plan.Save(folder["plan.json"]);
        string[] lines = Jerboa(folder, "export", "plan.json", "--out", "/dev/stdout").Output.TrimEnd().Split('\n');
        Assert.That(lines, Has.Length.EqualTo(2 + Math.Ceiling(4000 * plan.Trajectory.Duration)));
        Assert.That(lines[0], Does.StartWith(
            "t,x,z,pitch,vx,vz,pitch_rate,"
            + "back_contact,back_hip,back_knee,back_fx,back_fz,back_hip_torque,back_knee_torque,front_contact,"));
        Assert.That(Jerboa(folder, "export", "plan.json", "--out", "rows.csv", "--rate", "NaN").Exit, Is.EqualTo(2));
        Assert.That(Jerboa(folder, "export", "plan.json", "--out", "plan.json").Error, Does.Contain("is also an input"));
        Assert.That(Directory.GetFiles(folder.Root).Select(Plan.Load).Single().Jumps, Is.EqualTo(1));
    }

    private static Outcome Jerboa(ScratchFolder folder, params string[] arguments) =>
        Shell.RunIn(folder.Root, Checkout.Built("jerboa"), arguments);
}
