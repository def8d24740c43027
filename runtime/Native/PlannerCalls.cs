using System.Runtime.InteropServices;
using Jerboa.Planning;
using static Jerboa.Native.Boundary;

namespace Jerboa.Native;

/// <summary>The header's jerboa_planner_options.</summary>
internal readonly record struct PlannerSettings(double TimeLimit, double Reserve, double Clearance, int SecondCore);

/// <summary>The header's jerboa_heights.</summary>
internal readonly record struct Heights(nint Values, long Rows, long Columns);

/// <summary>The calls that load an artifact and plan.</summary>
internal static unsafe class PlannerCalls
{
    /// <summary>What errors call a scenario that is no file.</summary>
    private const string Unnamed = "scenario";

    /// <summary>A time limit [s] up to a day, and a reserve and a clearance [m] as `jerboa plan` takes them.</summary>
    private static readonly Interval TimeLimits = new(0, 86400), Reserves = new(0, 0.9), Clearances = new(0, 0.5);

    /// <summary>The second core is left to the caller's other threads.</summary>
    private static PlannerSettings Usual =>
        new(new PlannerOptions().TimeLimit.TotalSeconds, Reserve.Default.Torque, Reserve.Default.Clearance, SecondCore: 0);

    [UnmanagedCallersOnly(EntryPoint = "jerboa_planner_defaults")]
    public static Status Defaults(PlannerSettings* options)
    {
        try
        {
            At(options, nameof(options)) = Usual;
            return Done();
        }
        catch (Exception error)
        {
            return Refuse(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "jerboa_planner_open")]
    public static Status Open(byte* artifact, PlannerSettings* options, ulong* planner)
    {
        try
        {
            At(planner, nameof(planner)) = 0;
            var chosen = OptionsOf(options is null ? Usual : *options);
            var loaded = Artifact.Load(Text(artifact, nameof(artifact)));
            *planner = Handles.Add(new HeldPlanner(new(loaded, chosen), loaded));
            return Done();
        }
        catch (Exception error)
        {
            return Refuse(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "jerboa_plan_file")]
    public static Status PlanFile(ulong planner, byte* scenario, ulong* plan)
    {
        try
        {
            At(plan, nameof(plan)) = 0;
            string path = Text(scenario, nameof(scenario));
            return Plan(planner, warn => Scenario.Load(path, warn), out *plan);
        }
        catch (Exception error)
        {
            return Refuse(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "jerboa_plan_text")]
    public static Status PlanText(ulong planner, byte* scenario, Heights* heights, ulong* plan)
    {
        try
        {
            At(plan, nameof(plan)) = 0;
            var keys = YamlFile.Parse(Unnamed, Text(scenario, nameof(scenario)));
            if (heights is not null)
            {
                AddHeights(keys, *heights);
            }

            return Plan(planner, warn => ScenarioFile.Read(keys, warn), out *plan);
        }
        catch (Exception error)
        {
            return Refuse(error);
        }
    }

    private static PlannerOptions OptionsOf(PlannerSettings given)
    {
        double share = Within(given.Reserve, Reserves, "reserve");
        return new()
        {
            TimeLimit = TimeSpan.FromSeconds(Within(given.TimeLimit, TimeLimits, "time_limit")),
            Reserve = new(share, share, Within(given.Clearance, Clearances, "clearance")),
            UseSecondCore = given.SecondCore != 0,
        };
    }

    private static void AddHeights(Field scenario, Heights heights)
    {
        if (FieldMap.Peek(scenario, "height_map") is not { Node.Entries: { } entries, Place: var place })
        {
            throw scenario.Error($"needs a 'height_map' with an origin and a resolution, for the heights that were passed");
        }

        MapValues.RequireSize("heights", heights.Rows, heights.Columns);
        ref double first = ref At((double*)heights.Values, "heights->values");
        var values = MemoryMarshal.CreateReadOnlySpan(ref first, (int)(heights.Rows * heights.Columns));
        entries.Add((new(place) { Scalar = "heights" }, new(place) { Matrix = new([.. values], (int)heights.Columns) }));
    }

    private static Status Plan(ulong planner, Func<Action<string>, Scenario> read, out ulong plan)
    {
        var held = Handles.Get<HeldPlanner>(planner, nameof(planner));
        List<string> warnings = [];
        var result = held.Planner.Plan(read(warnings.Add));
        if (result.Plan is null)
        {
            plan = 0;
            return Say(result.Status == PlanStatus.TimeLimit ? Status.TimeLimit : Status.Negative, result.Reason ?? "No plan.");
        }

        plan = Handles.Add(new HeldPlan(result.Plan, held.Artifact));
        return warnings.Count == 0 ? Done() : Say(Status.Ok, string.Join('\n', warnings));
    }

    private sealed record HeldPlanner(Planner Planner, Artifact Artifact);
}
