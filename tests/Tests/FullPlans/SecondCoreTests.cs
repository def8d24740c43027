using Jerboa.Planning;
using Jerboa.Solvers;
using static Jerboa.Tests.FullPlans.Planned;

namespace Jerboa.Tests.FullPlans;

[NonParallelizable] // The process has one helper thread to lend.
public class SecondCoreTests
{
    [Test]
    public void APlanIsTheSameOnOneThreadOnTwoAndAmongOtherPlanners([Values] bool hasBody)
    {
        var artifact = hasBody ? Go2 : Ding;
        var scenario = Courses.Gap(0.4);
        double[] alone = Numbers(useSecondCore: false);
        Assert.That(Numbers(useSecondCore: true), Is.EqualTo(alone));
        Assert.That(ParallelEnumerable.Range(0, 3).Select(_ => Numbers(useSecondCore: true)).ToArray(), Has.All.EqualTo(alone));

        double[] Numbers(bool useSecondCore) =>
        [
            .. new Planner(artifact, new() { UseSecondCore = useSecondCore }).Plan(scenario).Plan!.Trajectory.Phases
                .SelectMany(phase => (Bezier[])[phase.Body.X, phase.Body.Z, phase.Body.Pitch])
                .SelectMany(curve => curve.Coefficients.ToArray()),
        ];
    }

    [Test]
    public void EveryUnitRunsOnceWhenCallsNest()
    {
        const int Repeats = 500, Outer = 3, Inner = 7;
        using var loan = SecondCore.Borrow();
        int[] runs = new int[Outer * Inner];
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            SecondCore.For(Outer, i => SecondCore.For(Inner, k => runs[i * Inner + k]++));
        }

        Assert.That(runs, Has.All.EqualTo(Repeats));
    }

    [Test]
    public void WithoutALoanEverythingRunsOnTheCaller()
    {
        int[] threads = new int[20];
        SecondCore.For(threads.Length, i =>
        {
            Thread.Yield();
            threads[i] = Environment.CurrentManagedThreadId;
        });
        Assert.That(threads, Has.All.EqualTo(Environment.CurrentManagedThreadId));
    }

    [Test]
    public void WhatAUnitThrowsReachesTheCaller()
    {
        using var loan = SecondCore.Borrow();
        Assert.Throws<TimeoutException>(() => SecondCore.Run(() => Thread.Sleep(5), () => throw new TimeoutException()));
    }
}
