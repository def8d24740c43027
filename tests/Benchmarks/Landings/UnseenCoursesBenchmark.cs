using Jerboa.Control;
using Jerboa.Pipeline;
using Jerboa.Planning;
using Jerboa.Simulation;

namespace Jerboa.Benchmarks.Landings;

/// <summary>
/// Plans seeded random courses for robots with a body, and rehearses each in MuJoCo from its IMU alone: once as its file has it,
/// and then in the field. No seed from <see cref="FirstSeed"/> on may be used to tune the planner or the controller.
/// </summary>
internal sealed class UnseenCoursesBenchmark : IBenchmark
{
    private const int FirstSeed = 970_000, Robots = 10, CoursesEach = 6, Trials = 3;
    private const double UnperturbedTarget = 0.97, PerturbedTarget = 0.9;

    /// <summary>A fifth of the period at 1 kHz [s].</summary>
    private const double TickTarget = 200e-6;

    public string Name => "unseen";

    public bool Run()
    {
        Table.Header("Robot", "Mass", "Planned", "With no note", "Their jumps", "Land unperturbed", "Land in the field");
        List<Course> all = [];
        foreach (var robot in Bodies.Family(Robots, FirstSeed))
        {
            var artifact = new ArtifactBuilder().Build(robot);
            var courses = Enumerable.Range(FirstSeed + all.Count, CoursesEach).Select(seed => Rehearse(artifact, seed)).ToList();
            Row(robot.Name, $"{robot.Mass:0.0} kg", courses);
            all.AddRange(courses);
        }

        Row("All", "", all);
        var plain = all.FindAll(course => course.HasNoNote);
        bool unperturbed = plain.Count(course => course.Miss is null) >= UnperturbedTarget * plain.Count;
        bool perturbed = plain.Sum(course => Trials - course.Failures.Count) >= PerturbedTarget * Trials * plain.Count;
        Table.Row(
            "Target", "", "", "", "", $"{UnperturbedTarget:P0}: {Table.Verdict(unperturbed)}",
            $"{PerturbedTarget:P0}: {Table.Verdict(perturbed)}");

        Console.WriteLine();
        TimeTicks(plain);
        Console.WriteLine();
        plain.ForEach(ListMisses);
        return plain.Count > 0 && unperturbed && perturbed;
    }

    private static Course Rehearse(Artifact artifact, int seed)
    {
        var plan = new Planner(artifact).Plan(Courses.Random(artifact.Robot, new(seed))).Plan;
        if (plan is not { Notes: [] })
        {
            return new(seed, plan, null, [], default);
        }

        var rehearsal = new Rehearsal(plan) { Replanner = new Replanner() };
        var exact = rehearsal.Trial();
        return new(seed, plan, exact.Reason, rehearsal.Run(Trials, Trials * seed).Failures, exact.Timing.Compute);
    }

    private static void Row(string name, string mass, List<Course> courses)
    {
        var plain = courses.FindAll(course => course.HasNoNote);
        Table.Row(
            name, mass, $"{courses.Count(course => course.Plan is not null)} of {courses.Count}", $"{plain.Count}",
            $"{plain.Sum(course => course.Plan!.Jumps)}", $"{plain.Count(course => course.Miss is null)}",
            $"{plain.Sum(course => Trials - course.Failures.Count)} of {Trials * plain.Count}");
    }

    /// <summary>
    /// The unperturbed runs, which had the machine to themselves: the controller and the guards, without the physics.
    /// </summary>
    private static void TimeTicks(List<Course> courses)
    {
        double p99 = Table.Median(courses.Select(course => course.Tick.P99));
        Table.Header("A tick: median", "p99, in the median run", "p99, in the worst run", $"{1e6 * TickTarget:0} us");
        Table.Row(
            $"{1e6 * Table.Median(courses.Select(course => course.Tick.Median)):0} us", $"{1e6 * p99:0} us",
            $"{1e6 * courses.Select(course => course.Tick.P99).Append(0).Max():0} us", Table.Verdict(p99 < TickTarget));
    }

    private static void ListMisses(Course course)
    {
        if (course.Miss is not null)
        {
            Console.WriteLine($"- Course {course.Seed}, unperturbed: {course.Miss}");
        }

        foreach (var failure in course.Failures)
        {
            Console.WriteLine($"- Course {course.Seed}, trial {failure.Seed}: {failure.Cause}");
        }
    }

    /// <summary>A course's plan, why its unperturbed run missed, its perturbed failures, and the cost of a tick [s].</summary>
    private sealed record Course(int Seed, Plan? Plan, string? Miss, IReadOnlyList<TrialFailure> Failures, Percentiles Tick)
    {
        public bool HasNoNote => Plan is { Notes: [] };
    }
}
