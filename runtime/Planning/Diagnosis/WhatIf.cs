using Jerboa.Planning.Courses;

namespace Jerboa.Planning.Diagnosis;

/// <summary>Tries other scenarios for the same robot, in brief searches. What those plan, a whole search does too.</summary>
internal sealed class WhatIf(OfflineData offline, Reserve reserve, Deadline deadline)
{
    /// <summary>Whether a scenario gets a verified plan before the time is up.</summary>
    public bool Solves(Scenario scenario) => PlannerFor(scenario).FromStart() is not null;

    /// <summary>The strain of the hardest jump of a scenario's first route, which takes no refinement.</summary>
    public double StrainOf(Scenario scenario) =>
        PlannerFor(scenario).FirstRoute()?.Select(hop => hop.Arc.Strain).Append(0).Max() ?? double.PositiveInfinity;

    private CoursePlanner PlannerFor(Scenario scenario) => new(offline, scenario, reserve, deadline) { IsBrief = true };
}
