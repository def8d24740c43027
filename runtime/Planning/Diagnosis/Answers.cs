using Jerboa.Planning.Courses;

namespace Jerboa.Planning.Diagnosis;

/// <summary>What a search gives its caller: a plan, or why there is none.</summary>
internal static class Answers
{
    /// <summary>Plans from rest at the scenario's start.</summary>
    public static PlanResult Solve(this CoursePlanner planner) =>
        Of(planner, planner.FromStart(), new(planner.Offline, planner.Context.Reserve, planner.Deadline));

    /// <summary>Plans on from a course. A robot is waiting, so a "no" does not measure its shortfall.</summary>
    public static PlanResult Solve(this CoursePlanner planner, Course start) => Of(planner, planner.From(start), null);

    private static PlanResult Of(CoursePlanner planner, Found? found, WhatIf? whatIf)
    {
        long nodes = planner.Search.Nodes + planner.Builder.Refiner.Steps;
        if (found is null && !planner.Deadline.Passed)
        {
            var explainer = new Explainer(planner.Context, planner.Scenario, planner.Footholds, planner.Sites, planner.Arcs, whatIf);
            return explainer.Explain(planner.Search, planner.LastFailure) with { Nodes = nodes };
        }

        return new(planner.Deadline.Passed ? PlanStatus.TimeLimit : PlanStatus.Feasible, found?.Plan)
        {
            JumpsFromProgram = found?.Links.Count(link => link.IsFromProgram) ?? 0,
            Objective = found is null ? null : PlanValue.Of(found.Plan),
            Reason = found is null ? "The search was stopped before it had a verified plan." : null,
            Nodes = nodes,
        };
    }
}
