namespace Jerboa.Tests.Files;

public class ShippedFileTests
{
    [Test]
    public void EveryShippedScenarioFitsItsRobotWithoutAWarning()
    {
        string[] files =
            Directory.GetFiles(Path.Combine(Checkout.Root, "data", "scenarios"), "*.yaml", SearchOption.AllDirectories);
        Assert.That(files, Is.Not.Empty);
        foreach (string file in files)
        {
            var robot = Robot.Load(Checkout.RobotFile(Path.GetFileName(Path.GetDirectoryName(file))!), Assert.Fail);
            Scenario.Load(file, Assert.Fail).CheckFits(robot);
        }
    }
}
