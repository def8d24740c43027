using System.Runtime.CompilerServices;

namespace Jerboa.Checking;

/// <summary>A part of a phase, its slot in the <see cref="CurveStack"/>, and the rules that are still open on it.</summary>
internal record struct Stretch(Ledger Ledger, Interval Time, int Slot = 0, int Depth = 0)
{
    private OpenRules open;

    public readonly bool IsSettled => !((ReadOnlySpan<ulong>)open).ContainsAnyExcept(0UL);

    internal readonly Stretch FirstHalf =>
        this with { Time = Time with { Max = Time.Middle }, Slot = Slot + 1, Depth = Depth + 1 };

    internal readonly Stretch SecondHalf => this with { Time = Time with { Min = Time.Middle }, Depth = Depth + 1 };

    public readonly bool IsOpen(Part part) => open[part.Index] != 0;

    public readonly bool IsOpen(Rule rule, Part part) => (open[part.Index] & Bit(rule)) != 0;

    public readonly bool IsAnyOpen(Part part, params ReadOnlySpan<Rule> rules) => (open[part.Index] & Bits(rules)) != 0;

    public void Open(Part part, params ReadOnlySpan<Rule> rules) => open[part.Index] |= Bits(rules);

    public void Close(Rule rule, Part part) => open[part.Index] &= ~Bit(rule);

    /// <summary>Closes an open rule, if the ledger is content with these bounds.</summary>
    public void Settle(Rule rule, Part part, Room room)
    {
        if (IsOpen(rule, part) && Ledger.Settle(rule, part, room, Depth))
        {
            Close(rule, part);
        }
    }

    /// <summary>For a rule that neither of two quantities be negative.</summary>
    public void Settle(Rule rule, Part part, Band one, Band other) => Settle(rule, part, one.Room(Time).And(other.Room(Time)));

    private static ulong Bit(Rule rule) => 1UL << (int)rule;

    private static ulong Bits(ReadOnlySpan<Rule> rules)
    {
        ulong bits = 0;
        foreach (var rule in rules)
        {
            bits |= Bit(rule);
        }

        return bits;
    }

    /// <summary>For each <see cref="Part"/>, a bit for each rule.</summary>
    [InlineArray(Part.Count)]
    private struct OpenRules
    {
        private ulong element;
    }
}
