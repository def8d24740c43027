using System.Text;
using Jerboa.Checking;
using Jerboa.Tests.Checking;

namespace Jerboa.Tests.Files;

public class SpatialPlanFileTests
{
    [Test]
    public void APlanInSpaceReadsBackExactly([Values] bool jumps)
    {
        var plan = jumps ? Lifted.Of(BodyHop.Go2.Plan(), new(1, 2, 3)) : Sway.Go2;
        byte[] bytes = PlanFile.Serialize(plan);
        var read = PlanFile.Parse("plan.json", bytes);
        Assert.That(Encoding.UTF8.GetString(bytes), Does.Contain("\"version\": 5,"));
        Assert.That(PlanFile.Serialize(read), Is.EqualTo(bytes));
        Assert.That(read.Trajectory.At(0.3), Is.EqualTo(plan.Trajectory.At(0.3)));
        Assert.That(Checker.Check(read).Margins, Is.EqualTo(Checker.Check(plan).Margins));
    }

    [Test]
    public void APlanThatIsNotWholeIsRefused()
    {
        var planar = BodyHop.Go2.Plan();
        var plan = Lifted.Of(planar);
        Assert.That(Error(plan.WithFoot(0, 1, _ => null)), Does.Contain("has a foot down without the one beside it"));
        Assert.That(Error(plan.WithFoot(0, 1, foot => foot with { Normal = new(0, 0, 2) })), Does.Contain("is no unit vector"));
        Assert.That(Error(plan with { Scenario = planar.Scenario }), Does.Contain("the scenario must be in space"));

        static string Error(Plan broken) =>
            Assert.Throws<InputException>(() => PlanFile.Parse("plan.json", PlanFile.Serialize(broken)))!.Message;
    }
}
