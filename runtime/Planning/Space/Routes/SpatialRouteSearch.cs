namespace Jerboa.Planning.Space;

/// <summary>One jump of a route in space, with its end in the world. The heading counts whole turns.</summary>
internal sealed record SpatialHop(LatticePoint From, LatticePoint To, Placement Place, Hurdle? Hurdle);

/// <summary>
/// A best-first search for the least risky chain of places and headings from a start to the goal. Stances are made only where it
/// goes, and the ground under a jump is looked at only when that jump is the next to be taken.
/// </summary>
internal sealed class SpatialRouteSearch
{
    /// <summary>
    /// The cost to come is taken as this multiple of the least that its distance can cost. That is about what routes cost, so the
    /// search goes straight for the goal, and its route costs at most this multiple of the best.
    /// </summary>
    private const double Greed = 1.5;

    /// <summary>The standard deviation of a landing's heading [rad].</summary>
    private const double HeadingScatter = 0.05;

    /// <summary>The room that a last landing is given in the goal, if there is so much, in standard deviations.</summary>
    private const double GoalRoom = 3;

    /// <summary>A hurdle is as hard as a rise of this multiple of its height, since the legs must be drawn up over it.</summary>
    private const double HurdleRise = 1.5;

    /// <summary>A jump that failed rules out those whose ends are both within so many steps of its own.</summary>
    private const int CutSteps = 1;

    private readonly Dictionary<LatticePoint, Stance> known = [];
    private readonly List<(LatticePoint From, LatticePoint To)> cuts = [];
    private readonly Placement start;
    private readonly GoalArea goal, core;
    private readonly JumpPrices prices;
    private readonly Lattice lattice;
    private readonly Stances stances;
    private readonly Deadline deadline;
    private readonly double scatter, costPerMetre;

    public SpatialRouteSearch(JumpContext context, OfflineData offline, ScenarioSpace space, SpatialSite from, Deadline deadline)
    {
        (start, goal, this.deadline) = (from.Placement, space.Goal, deadline);
        scatter = Stances.Scatter * context.Length;
        core = goal.Shrunk(GoalRoom * scatter, GoalRoom * HeadingScatter);
        prices = new(context, offline);
        lattice = new(context, prices);
        stances = new(context, new(context, space.Ground, start));
        known[default] = new(default, from.Middle.Z - SpatialModel.Of(context.Robot).FootRadius, 0);
        costPerMetre = lattice.MovesFrom(0).Select(move => prices.InPlane(move.Travel, 0) / Math.Abs(move.Travel))
            .Append(1 / lattice.Step).Min();
        Nearest = start;
    }

    /// <summary>Those that have been taken from the queue, over all searches.</summary>
    public long Nodes { get; private set; }

    /// <summary>Of the places that were reached, the nearest to the goal.</summary>
    public Placement Nearest { get; private set; }

    public double Cost { get; private set; }

    public void Cut(SpatialHop failed) => cuts.Add((failed.From, failed.To));

    /// <summary>The route, with a given number of jumps or any; null if there is none, or the deadline passes.</summary>
    public List<SpatialHop>? Find(int? jumps)
    {
        PriorityQueue<Node, double> open = new([(new(null, default, default, 0, 0), 0)]);
        Dictionary<(LatticePoint, int), double> cheapest = [];
        HashSet<(LatticePoint, int)> closed = [];
        while (open.TryDequeue(out var node, out double priority) && !deadline.Passed)
        {
            Nodes++;
            if (node.IsLast)
            {
                Cost = node.Cost;
                return Route(node);
            }

            var key = (node.Point, jumps is null ? 0 : node.Jumps);
            if (closed.Contains(key))
            {
                continue;
            }

            if (Surveyed(node) is { } dearer)
            {
                // Other ways to this point may have been passed over for it.
                cheapest.Remove(key);
                Offer(dearer, priority + dearer.Cost - node.Cost);
                continue;
            }

            closed.Add(key);
            var place = InWorld(StanceAt(node.Point).Place);
            Nearest = Remaining(place) < Remaining(Nearest) ? place : Nearest;
            if (goal.Contains(place) && node.Jumps == (jumps ?? node.Jumps))
            {
                Offer(node with { IsLast = true }, node.Cost + (node.Jumps > 0 ? GoalRisk(place) : 0));
            }

            if (node.Jumps < (jumps ?? Limits.Jumps))
            {
                Expand(node);
            }
        }

        return null;

        void Expand(Node node)
        {
            double height = StanceAt(node.Point).Height;
            foreach (ref readonly var move in lattice.MovesFrom(node.Point.Heading).AsSpan())
            {
                var point = Lattice.After(node.Point, move);
                var stance = StanceAt(point);
                if (double.IsInfinity(stance.Cost))
                {
                    continue;
                }

                double cost = node.Cost + move.Cost + stance.Cost + prices.InPlane(move.Travel, stance.Height - height);
                var key = (point, jumps is null ? 0 : node.Jumps + 1);
                if (cost < cheapest.GetValueOrDefault(key, double.PositiveInfinity) && !IsCut(node.Point, point))
                {
                    cheapest[key] = cost;
                    Offer(new(node, move, point, node.Jumps + 1, cost),
                        cost + Greed * costPerMetre * Remaining(InWorld(stance.Place)));
                }
            }
        }

        void Offer(Node node, double priority)
        {
            if (double.IsFinite(priority))
            {
                open.Enqueue(node, priority);
            }
        }
    }

    private static bool AreNear(LatticePoint one, LatticePoint other) =>
        Math.Abs(one.Column - other.Column) <= CutSteps && Math.Abs(one.Row - other.Row) <= CutSteps
        && Math.Abs(Math.IEEERemainder(one.Heading - other.Heading, Lattice.Headings)) <= CutSteps;

    private bool IsCut(LatticePoint from, LatticePoint to) => cuts.Exists(cut => AreNear(cut.From, from) && AreNear(cut.To, to));

    private Placement InWorld(Placement local) =>
        start.ToWorld(new(local.X, local.Y, 0)) is var (x, y, _) ? new(x, y, start.Yaw + local.Yaw) : default;

    private double Remaining(Placement place) => place.DistanceTo(core.Nearest(place));

    private double GoalRisk(Placement place)
    {
        var (room, heading) = goal.RoomOf(place);
        return Stances.Risk(room / scatter) + Stances.Risk(heading / HeadingScatter);
    }

    /// <summary>A point within half a step of the goal's core moves into it, so that no goal falls between the points.</summary>
    private Stance StanceAt(LatticePoint point)
    {
        if (!known.TryGetValue(point, out var stance))
        {
            Placement place = InWorld(lattice.PlaceOf(point)), inside = core.Nearest(place);
            bool snaps = place.DistanceTo(inside) <= lattice.Step / Math.Sqrt(2)
                && Math.Abs(inside.Yaw - place.Yaw) <= Lattice.TurnStep / 2;
            var (x, y, _) = start.ToLocal(new(inside.X, inside.Y, 0));
            known[point] = stance = stances.At(snaps ? new(x, y, inside.Yaw - start.Yaw) : lattice.PlaceOf(point));
        }

        return stance;
    }

    /// <summary>
    /// The node with the price of a hurdle under its jump; null if there is none, or it has that price already.
    /// </summary>
    private Node? Surveyed(Node node)
    {
        if (node is not { Before: { } before, Hurdle: null })
        {
            return null;
        }

        Stance from = StanceAt(before.Point), to = StanceAt(node.Point);
        if (stances.Between(from, to with { Place = to.Place with { Yaw = Unwound(to.Place.Yaw, from.Place.Yaw) } })
            is not { } hurdle)
        {
            return null;
        }

        double rise = to.Height - from.Height, over = Math.Max(0, rise) + HurdleRise * hurdle.Excess;
        double more = prices.InPlane(node.Move.Travel, over) - prices.InPlane(node.Move.Travel, rise);
        return node with { Hurdle = hurdle, Cost = node.Cost + Math.Max(0, more) };
    }

    private static double Unwound(double yaw, double near) => near + Math.IEEERemainder(yaw - near, Math.Tau);

    private List<SpatialHop> Route(Node last)
    {
        if (last.Before is not { } before)
        {
            return [];
        }

        var route = Route(before);
        var place = InWorld(StanceAt(last.Point).Place);
        double yaw = Unwound(place.Yaw, route.Count > 0 ? route[^1].Place.Yaw : start.Yaw);
        route.Add(new(before.Point, last.Point, place with { Yaw = yaw }, last.Hurdle));
        return route;
    }

    private sealed record Node(Node? Before, LatticeMove Move, LatticePoint Point, int Jumps, double Cost)
    {
        public Hurdle? Hurdle { get; init; }

        /// <summary>Whether the route ends here.</summary>
        public bool IsLast { get; init; }
    }
}
