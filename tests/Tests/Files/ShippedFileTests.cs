namespace Jerboa.Tests.Files;

public class ShippedFileTests
{
    [TestCaseSource(typeof(Checkout), nameof(Checkout.Robots))]
    [TestCaseSource(typeof(Checkout), nameof(Checkout.RobotsWithBodies))]
    public void EveryShippedScenarioFitsItsRobotWithoutAWarning(string name)
    {
        var robot = Robot.Load(Checkout.RobotFile(name), Assert.Fail);
        string[] files = Directory.GetFiles(Checkout.ScenarioFolder(name), "*.yaml", SearchOption.AllDirectories);
        Assert.That(files, Is.Not.Empty);
        foreach (string file in files)
        {
            Scenario.Load(file, Assert.Fail).CheckFits(robot);
        }
    }
}
