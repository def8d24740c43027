namespace Jerboa.Checking;

/// <summary>How far to refine the bounds.</summary>
internal enum Effort
{
    /// <summary>Until each rule is known to hold, or one not to.</summary>
    Decide,

    /// <summary>Until each rule's least room is known closely.</summary>
    Measure,
}

/// <summary>What is known of a rule's room over a stretch of time: never under Lower, and at most Upper at Time [s].</summary>
internal readonly record struct Room(double Lower, double Upper, double Time)
{
    /// <summary>Of a rule that demands nothing.</summary>
    public static Room Unlimited => new(double.PositiveInfinity, double.PositiveInfinity, 0);

    /// <summary>The room of a rule that demands both.</summary>
    public Room And(Room other) => (Upper < other.Upper ? this : other) with { Lower = Math.Min(Lower, other.Lower) };
}

/// <summary>Keeps each rule's least room, and says which stretches of time must be split to know it better.</summary>
internal sealed class Ledger(Effort effort, int phases, Func<bool> interrupted)
{
    /// <summary>Halvings of a phase. A bound that is still too loose then is taken as it is, which fails the plan.</summary>
    public const int MaxDepth = 32;

    /// <summary>Stretches that a whole plan may spend on tight margins, and the least and most for one phase.</summary>
    private const int PlanAllowance = 10_000_000, LeastAllowance = 1000, MostAllowance = 40_000;

    /// <summary>Allowances that a phase may spend while the verdict is open, and once the plan has failed.</summary>
    private const int AllowancesToDecide = 20, AllowancesAfterFailure = 2;

    /// <summary>The share of a margin by which its bound may be loose, besides <see cref="RuleTerms.Precision"/>.</summary>
    private const double RelativePrecision = 1e-4;

    private readonly Entry[] entries = [.. RuleTerms.All.Select(terms => new Entry(terms))];

    /// <summary>Stretches of one phase that may be spent on tight margins.</summary>
    private readonly int allowance = Math.Clamp(PlanAllowance / phases, LeastAllowance, MostAllowance);
    private long spent;
    private bool failed;

    /// <summary>Whether more work is pointless.</summary>
    public bool Stopped => (failed && effort == Effort.Decide) || interrupted();

    public void BeginPhase() => spent = 0;

    /// <summary>Counts work, in stretches examined.</summary>
    public void Spend(int work) => spent += work;

    /// <summary>Records room that is known exactly.</summary>
    public void Note(Rule rule, Part part, double room, double time) => Settle(rule, part, new(room, room, time), MaxDepth);

    /// <summary>The lower bound that would settle a stretch at present.</summary>
    public double Enough(Rule rule)
    {
        ref var entry = ref entries[(int)rule];
        double seen = entry.Seen, allowed = -entry.Terms.Tolerance;
        double wanted = 2 * Math.Min(seen, allowed);
        if (effort == Effort.Measure && spent < allowance)
        {
            wanted = seen * (seen > 0 ? 1 - RelativePrecision : 1 + RelativePrecision) - entry.Terms.Precision;
        }

        // Until a rule is seen to break, its bound must also show that it holds.
        return Math.Min(entry.Lower, seen < allowed ? wanted : Math.Max(wanted, allowed));
    }

    /// <summary>Records a stretch's bounds and returns true, or returns false: examine both its halves instead.</summary>
    public bool Settle(Rule rule, Part part, Room room, int depth)
    {
        ref var entry = ref entries[(int)rule];
        double lower = double.IsNaN(room.Lower) ? double.NegativeInfinity : room.Lower;
        if (room.Upper < entry.Seen)
        {
            entry.Seen = room.Upper;
            entry.Time = room.Time;
            entry.Part = part;
            failed |= room.Upper < -entry.Terms.Tolerance;
        }

        if (lower < Enough(rule))
        {
            int budget = (failed ? AllowancesAfterFailure : AllowancesToDecide) * allowance;
            if (depth < MaxDepth && spent < budget && !Stopped)
            {
                return false;
            }

            entry.Time = room.Time;
            entry.Part = part;
        }

        entry.Lower = Math.Min(entry.Lower, lower);
        failed |= lower < -entry.Terms.Tolerance;
        return true;
    }

    public IEnumerable<Margin> Margins() =>
        entries.Where(entry => entry.Lower < double.PositiveInfinity).Select(entry => entry.Margin);

    private struct Entry(RuleTerms terms)
    {
        public readonly RuleTerms Terms = terms;

        /// <summary>The room is never less than this in the settled stretches.</summary>
        public double Lower = double.PositiveInfinity;

        /// <summary>The room is at most this at <see cref="Time"/>.</summary>
        public double Seen = double.PositiveInfinity;
        public double Time;
        public Part Part;

        public readonly Margin Margin =>
            new(Terms.Name, Lower + Terms.Tolerance, Terms.Unit, Time, Part.Leg, Terms.Tolerance) { Side = Part.Side };
    }
}
