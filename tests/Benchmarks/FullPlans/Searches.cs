using Jerboa.Planning.Courses;
using Jerboa.Planning.Tasks;
using Jerboa.Solvers;

namespace Jerboa.Benchmarks.FullPlans;

/// <summary>
/// The full formulation's search, with no explanation of a "no", and with the program or running starts left out.
/// </summary>
internal static class Searches
{
    public static SearchResult Find(Artifact artifact, Scenario scenario, bool withProgram = true, bool mayRun = true)
    {
        using var loan = SecondCore.Borrow();
        var offline = OfflineData.Of(artifact) with { Artifact = withProgram ? artifact : null };
        var deadline = new Deadline(TimeSpan.FromMinutes(1), default);
        var frame = CourseFrame.AtStart(scenario);
        return new CoursePlanner(offline, frame, Reserve.Default, deadline) { MayRun = mayRun }.FromStart();
    }
}
