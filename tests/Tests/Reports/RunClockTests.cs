using Jerboa.Reports;

namespace Jerboa.Tests.Reports;

public class RunClockTests
{
    private static readonly Trajectory Course = (Hop.Paper with { Count = 3 }).Plan().Trajectory;

    [Test]
    public void ARunThatWaitsAndBouncesIsLinedUpAtEveryTakeOff()
    {
        // It starts 2 s late, and waits 0.3 s after each landing.
        static double LogTime(double time) => 2 + time + 0.3 * (Course.PhaseAt(time) / 3);
        var log = TrajectoryCsv.Samples(Course, 2000).Select(row => row with { Time = LogTime(row.Time) }).ToList();
        int bounce = log.FindIndex(row => row.Time > LogTime(Course.StartOf(2)) + 0.01);
        for (int i = bounce; i < bounce + 60; i++)
        {
            log[i] = log[i] with { Back = default, Front = default };
        }

        var clock = new RunClock(Course, log);
        double[] ends = [.. Enumerable.Range(0, 9).Where(phase => phase % 3 > 0).Select(Course.StartOf)];
        Assert.That(ends.Select(time => clock.PlanTime(LogTime(time))), Is.EqualTo(ends).Within(1e-3));
        Assert.That(log.Select(row => clock.PlanTime(row.Time)), Is.Ordered);
    }

    [Test]
    public void ARunThatNeverTakesOffStartsWithThePlan()
    {
        var clock = new RunClock(Course, [Course.At(0) with { Time = 7 }, Course.At(0) with { Time = 9 }]);
        Assert.That((clock.MeetsAtTakeOff, clock.PlanTime(9)), Is.EqualTo((false, 2.0)));
    }
}
