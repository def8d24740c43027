using Jerboa.Planning.Diagnosis;

namespace Jerboa.Planning.Courses;

/// <summary>
/// The full formulation: search a route, refine its jumps one after another, and go back to the search with what a failure
/// taught. The robot rests between jumps, so the work grows with the length of the course and no faster.
/// </summary>
internal sealed class CoursePlanner
{
    /// <summary>Failed jumps after which the search ends.</summary>
    private const int MostFailures = 48;

    private readonly Repertoire repertoire;
    private readonly JumpContext context;
    private readonly Scenario scenario;
    private readonly Deadline deadline;
    private readonly SiteMap sites;
    private readonly ArcEstimator arcs;
    private readonly RouteSearch search;
    private readonly Dictionary<Course, List<(Site To, bool Last, Course Next)>> refined =
        new(ReferenceEqualityComparer.Instance);
    private int failures;
    private Hop? lastFailure;

    public CoursePlanner(Repertoire repertoire, Scenario scenario, Reserve reserve, Deadline deadline)
    {
        (this.repertoire, this.scenario, this.deadline) = (repertoire, scenario, deadline);
        Footholds = new(scenario.Terrain, repertoire.Robot.Friction);
        context = new(repertoire.Robot, Footholds.Terrain, reserve);
        Builder = new(context, scenario, repertoire.ArtifactHash, deadline);
        sites = new(context, Footholds, scenario);
        arcs = new(context, repertoire.Envelope);
        search = new(context, scenario, sites, arcs, deadline);
    }

    public JumpContext Context => context;

    public Footholds Footholds { get; }

    public CourseBuilder Builder { get; }

    /// <summary>Other routes tried when the first one spends reserve.</summary>
    private int MostDetours { get; init; } = 3;

    /// <summary>Plans from rest at the scenario's start.</summary>
    public PlanResult Solve() => Result(FromStart(), Solves);

    /// <summary>The plan from the scenario's start, with no explanation when there is none.</summary>
    public Plan? FromStart() => Start() is { } start ? Search(start) : null;

    /// <summary>Plans on from a course. A robot is waiting, so a "no" does not measure its shortfall.</summary>
    public PlanResult Solve(Course start) => Result(Search(start), null);

    /// <summary>The task of one jump of a course.</summary>
    public JumpTask Task(Site from, Site to, bool last) =>
        new(from, to, last ? scenario.Goal : null, last ? search.Aim : null, scenario.StanceTime)
        {
            Pinned = to.IsTight && !last,
        };

    /// <summary>Massless legs start in any pose, with the feet wherever they fit. A real robot starts as it stands.</summary>
    private Course? Start()
    {
        if (!context.Model.IsMassless)
        {
            return Standing.At(context, Footholds, scenario.StartX);
        }

        return (sites.At(scenario.StartX) ?? sites.At(scenario.StartX, 500)) is { } stop ? new(null, [], stop.Site, 0) : null;
    }

    private bool? Solves(Scenario other) =>
        new CoursePlanner(repertoire, other, context.Reserve, deadline) { MostDetours = 0 }.FromStart() is not null ? true
        : deadline.Passed ? null
        : false;

    /// <summary>Among the comfortable sites, and only if they hold no plan, among the tight ones too.</summary>
    private Plan? Search(Course start)
    {
        if (Improve(start) is { } plan)
        {
            return plan;
        }

        sites.Tighten();
        failures /= 2;
        search.Lessons.Forget();
        return Improve(start);
    }

    /// <summary>Follows routes until one is verified, and then a few more if it spends reserve.</summary>
    private Plan? Improve(Course start)
    {
        (Plan? best, double leastSpent, int detours) = (null, double.PositiveInfinity, 0);
        double startX = start.Rest is { } rest ? context.MiddleOfFeet(start.Site, rest) : start.Site.Middle.X;
        while (failures < MostFailures && search.From(start.Site, startX) is { } route)
        {
            if (Follow(start, route) is not { } course || Finish(course, route) is not { } plan)
            {
                if (route.Count == 0 || (best is not null && ++detours > MostDetours))
                {
                    break;
                }

                continue;
            }

            var links = course.Links()[^route.Count..];
            double spent = links.Sum(link => link.Spent);
            (best, leastSpent) = spent < leastSpent - 0.05 || spent == 0 ? (plan, spent) : (best, leastSpent);
            if (spent == 0 || ++detours > MostDetours || !PriceSpending(route, links))
            {
                break;
            }
        }

        return best;
    }

    private PlanResult Result(Plan? plan, Func<Scenario, bool?>? solves)
    {
        long nodes = search.Nodes + Builder.Refiner.Steps;
        if (plan is not null || deadline.Passed)
        {
            return new(deadline.Passed ? PlanStatus.TimeLimit : PlanStatus.Feasible, plan)
            {
                Objective = plan is null ? null : PlanValue.Of(plan),
                Reason = plan is null ? "The search was stopped before it had a verified plan." : null,
                Nodes = nodes,
            };
        }

        var explainer = new Explainer(context, scenario, sites, arcs, solves);
        return explainer.Explain(search, lastFailure) with { Nodes = nodes };
    }

    /// <summary>Tells the search which jumps spent reserve. False when it knew them all, and so has nothing better.</summary>
    private bool PriceSpending(List<Hop> route, List<Course> links)
    {
        bool news = false;
        foreach (var (hop, link) in route.Zip(links).Where(pair => pair.Second.Spent > 0))
        {
            news |= search.Lessons.Spent(hop, link.Spent);
        }

        return news;
    }

    private void Fail(Hop hop)
    {
        search.Lessons.Failed(hop);
        (failures, lastFailure) = (failures + 1, hop);
    }

    /// <summary>Each link has passed alone, so only the last can be at fault: it must end in the goal.</summary>
    private Plan? Finish(Course course, List<Hop> route)
    {
        var plan = Builder.Finish(course);
        if (plan is null && route.Count > 0)
        {
            Fail(route[^1]);
        }

        return plan;
    }

    private Course? Follow(Course course, List<Hop> route)
    {
        if (route.Count == 0)
        {
            return course.Phases.Length == 0 ? Builder.Stand(course) : course;
        }

        foreach (var hop in route)
        {
            if (Extend(course, hop, ReferenceEquals(hop, route[^1])) is not { } next)
            {
                Fail(hop);
                return null;
            }

            course = next;
        }

        return course;
    }

    private Course? Extend(Course course, Hop hop, bool last)
    {
        var known = refined.TryGetValue(course, out var list) ? list : refined[course] = [];
        if (known.Find(entry => ReferenceEquals(entry.To, hop.To) && entry.Last == last).Next is { } done)
        {
            return done;
        }

        var task = Task(course.Site, hop.To, last);
        var guesses = arcs.Alternatives(course.Site, hop.To)
            .Concat(repertoire.Artifact is { } artifact ? CellSearch.Arcs(artifact, context, task, deadline) : [])
            .SelectMany(arc => Guess.All(context, task, arc));
        var next = Builder.Refiner.Refine(task, guesses) is { } jump ? Builder.Append(course, jump) : null;
        if (next is not null)
        {
            known.Add((hop.To, last, next));
        }

        return next;
    }
}
