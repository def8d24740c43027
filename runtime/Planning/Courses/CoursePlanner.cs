using Jerboa.Planning.Routes;

namespace Jerboa.Planning.Courses;

/// <summary>
/// The full formulation: search a route, have the program choose each jump and the refinement make it exact, and go back to the
/// search with what a failure taught. Each jump is solved alone, so the work grows with the length of the course and no faster.
/// </summary>
internal sealed class CoursePlanner
{
    /// <summary>Failed jumps after which a round of the search ends.</summary>
    private const int MostFailures = 20, FewFailures = 1;

    /// <summary>Other routes tried when the first one spends reserve.</summary>
    private const int MostDetours = 3;

    /// <summary>A detour must save this share of the reserve.</summary>
    private const double WorthDetour = 0.05;

    /// <summary>The widths of stance that are tried at a start where the usual few do not fit.</summary>
    private const int ManyWidths = 500;

    /// <summary>The jumps that have been refined from the end of each course, since routes share their beginnings.</summary>
    private readonly Dictionary<Course, List<Extension>> refined = new(ReferenceEqualityComparer.Instance);

    /// <summary>The hops whose jump from the program the checker refused.</summary>
    private readonly HashSet<(Site From, Site To)> refused = [];
    private int failures;

    public CoursePlanner(OfflineData offline, Scenario scenario, Reserve reserve, Deadline deadline)
    {
        (Offline, Scenario, Deadline) = (offline, scenario, deadline);
        Footholds = new(scenario.Terrain, offline.Robot);
        Context = new(offline.Robot, Footholds.Terrain, reserve);
        Builder = new(Context, scenario, offline.ArtifactHash, deadline);
        Sites = new(Context, Footholds, scenario);
        Arcs = new(Context, offline.Envelope);
        Search = new(Context, scenario, Sites, Arcs, deadline);
        Chooser = new(offline, Context, Arcs, Builder.Refiner, deadline);
    }

    public OfflineData Offline { get; }

    public Deadline Deadline { get; }

    public SiteMap Sites { get; }

    public ArcEstimator Arcs { get; }

    public RouteSearch Search { get; }

    /// <summary>The last jump that the search offered in vain.</summary>
    public Hop? LastFailure { get; private set; }

    public Scenario Scenario { get; }

    public JumpContext Context { get; }

    public Footholds Footholds { get; }

    public CourseBuilder Builder { get; }

    public JumpChooser Chooser { get; }

    /// <summary>Whether a landing may lead into the next push.</summary>
    public bool MayRun { get; init; } = true;

    /// <summary>Whether it gives up early. What a brief search plans, a whole one does too, since they begin alike.</summary>
    public bool IsBrief { get => Builder.Refiner.IsBrief; init => Builder.Refiner.IsBrief = value; }

    /// <summary>The site from which the last round could not go on.</summary>
    private Site? StuckAt => Search.HasRoute ? LastFailure?.From : Search.Frontier;

    /// <summary>The plan from the scenario's start, with no explanation when there is none.</summary>
    public Found? FromStart() => Start() is { } start ? From(start) : null;

    /// <summary>The route that a search from rest would follow first, if there is one.</summary>
    public List<Hop>? FirstRoute() => Start() is { } start ? Route(start) : null;

    /// <summary>The task of a plain jump from the end of a course.</summary>
    public JumpTask Task(Course course, Site to, bool last) =>
        new(course.Site, to, last ? Scenario.Goal : null, last ? Search.Costs.Aim : null, Scenario.StanceTime)
        {
            Pinned = to.IsTight && !last,
            Entry = course.Moving,
        };

    /// <summary>Massless legs start in any pose, with the feet wherever they fit. A real robot starts as it stands.</summary>
    private Course? Start()
    {
        if (!Context.Model.IsMassless)
        {
            return Standing.At(Context, Footholds, Scenario.StartX);
        }

        var place = Sites.At(Scenario.StartX) ?? Sites.At(Scenario.StartX, ManyWidths);
        return place is null ? null : new(null, [], place.Site, 0);
    }

    /// <summary>
    /// In rounds, each only if the last holds no plan: among the comfortable sites, then the tight ones too, and then with
    /// running starts. When time counts, running comes first.
    /// </summary>
    public Found? From(Course start)
    {
        if (MayRun && (Scenario.Objective == Objective.Fastest || start.Moving is not null))
        {
            Search.Runways.Add(new(double.NegativeInfinity, double.PositiveInfinity));
            if (Round(start) is { } running)
            {
                return running;
            }

            Search.Runways.Clear();
        }

        var found = Round(start);
        if (found is not null || IsBrief || Search.IsTooLong)
        {
            return found;
        }

        Sites.IsTight = true;
        found = Round(start);
        Sites.IsTight = false;
        return found ?? WithRunningStarts(start);
    }

    /// <summary>Allows running around the place where the search stopped, for as long as that takes it further.</summary>
    private Found? WithRunningStarts(Course start)
    {
        while (MayRun && Scenario.Jumps != 1 && StuckAt is { Middle.X: var stuck })
        {
            if (Search.Runways.Exists(runway => Math.Abs(runway.Middle - stuck) < Arcs.Distance))
            {
                break;
            }

            Search.Runways.Add(new(stuck - Arcs.Range, stuck + Arcs.Range));
            if (Round(start) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Follows routes until one is verified, and then a few more if it spends reserve.</summary>
    private Found? Round(Course start)
    {
        failures = 0;
        Search.Cuts.NextRound();
        Found? best = null;
        int detours = IsBrief ? MostDetours : 0;
        while (failures < (IsBrief ? FewFailures : MostFailures) && Route(start) is { } route)
        {
            var found = Follow(start, route);
            if (found is not null && (best is null || found.Spent == 0 || found.Spent < best.Spent - WorthDetour))
            {
                best = found;
            }

            bool exhausted = route.Count == 0 || (best is not null && ++detours > MostDetours);
            if (exhausted || (found is not null && (found.Spent == 0 || !PriceSpending(route, found.Links))))
            {
                break;
            }
        }

        return best;
    }

    private List<Hop>? Route(Course start)
    {
        var site = start.Site.Turned(0);
        double x = start.Pose is { } pose ? Context.MiddleOfFeet(start.Site, pose) : site.Middle.X;
        double height = start.Pose?.Z ?? site.Middle.Z + Context.LegLength.Min;
        double? apex = Scenario.Apex > height ? Scenario.Apex : null;
        return Search.From(site, x, new(0, Scenario.Flips, apex, start.Twist.Velocity.Rotated(-site.GroundPitch).X));
    }

    /// <summary>Tells the search which jumps spent reserve. False when it knew them all, and so has nothing better.</summary>
    private bool PriceSpending(List<Hop> route, List<Course> links)
    {
        bool news = false;
        foreach (var (hop, link) in route.Zip(links).Where(pair => pair.Second.Spent > 0 && !IsSteep(pair.First)))
        {
            news |= Search.Cuts.Spent(hop, link.Spent);
        }

        return news;

        bool IsSteep(Hop hop) => Context.TakesReserve(hop.From) || Context.TakesReserve(hop.To);
    }

    private void Fail(Hop hop, bool byFar)
    {
        Search.Cuts.Failed(hop, byFar);
        failures++;
        LastFailure = hop;
    }

    /// <summary>At the limit, the exact motion may break what its refinement kept. Other guesses get one chance.</summary>
    private void Refuse(Hop hop, Course link)
    {
        refined[link.Before!].RemoveAll(entry => ReferenceEquals(entry.Next, link));
        if (IsBrief || !link.IsFromProgram || !refused.Add((hop.From, hop.To)))
        {
            Fail(hop, byFar: false);
        }
    }

    /// <summary>The verified plan along a route; or null, once the search knows the hop at fault.</summary>
    private Found? Follow(Course start, List<Hop> route)
    {
        var course = route.Count == 0 && start.Phases.Length == 0 ? Builder.Stand(start) : start;
        for (int i = 0; i < route.Count && course is not null; i++)
        {
            course = Extend(course, route[i], route.ElementAtOrDefault(i + 1));
            if (course is null)
            {
                Fail(route[i], Builder.Refiner.MissedByFar);
            }
        }

        if (course is null)
        {
            return null;
        }

        if (Builder.Finish(course) is { } plan)
        {
            return new(plan, course.Links()[^route.Count..]);
        }

        if (route.Count > 0 && !Deadline.Passed)
        {
            int after = Math.Min(route.Count - 1, Builder.LinksAfterFault(course));
            Refuse(route[^(after + 1)], course.Links()[^(after + 1)]);
        }

        return null;
    }

    private Course? Extend(Course course, Hop hop, Hop? following)
    {
        bool last = following is null;
        var known = refined.TryGetValue(course, out var list) ? list : refined[course] = [];
        if (known.Find(entry => entry.Hop.To == hop.To && entry.Hop.Move == hop.Move && entry.IsLast == last)?.Next is { } done)
        {
            return done;
        }

        int turns = course.Site.Turns + hop.Move.Turns;
        var to = hop.To.Turned(turns);
        var task = Task(course, to, last) with
        {
            Apex = hop.Move.Apex,
            Exit = hop.Move.ExitSpeed == 0 ? null : Running.Passing(Context, to, hop, following!, Scenario.Objective),
        };
        var jump = refused.Contains((hop.From, hop.To))
            ? Chooser.LastResort(task)
            : Chooser.Make(task, Array.ConvertAll(hop.Rivals, rival => rival.Turned(turns)));
        var next = jump is null ? null : Builder.Append(course, jump);
        if (next is not null)
        {
            known.Add(new(hop, last, next));
        }

        return next;
    }

    private sealed record Extension(Hop Hop, bool IsLast, Course Next);
}

/// <summary>A verified plan, and the links of its route.</summary>
internal sealed record Found(Plan Plan, List<Course> Links)
{
    /// <summary>The shares of the reserve that they spend, added up.</summary>
    public double Spent => Links.Sum(link => link.Spent);
}
