using System.Globalization;

namespace Jerboa.Checking;

/// <summary>One of the two legs at an end of a quadruped.</summary>
public enum LegSide
{
    /// <summary>At -y of the torso.</summary>
    Right,

    /// <summary>At +y of the torso.</summary>
    Left,
}

/// <summary>How near a plan comes to breaking one rule.</summary>
/// <param name="Rule">The rule's name, such as "knee torque".</param>
/// <param name="Value">
/// A lower bound, over every instant, on the room that is left, the tolerance included. The rule holds when it is not
/// negative. It is negative infinity for a quantity that has no bound, such as the joint speed of a straight leg.
/// </param>
/// <param name="Unit">The unit of the value and the tolerance.</param>
/// <param name="Time">When the room is least [s].</param>
/// <param name="Leg">The leg concerned, if the rule is about one.</param>
/// <param name="Tolerance">What is allowed beyond the exact rule.</param>
public readonly record struct Margin(string Rule, double Value, string Unit, double Time, Leg? Leg, double Tolerance)
{
    /// <summary>Which of the two legs at that end is concerned. Only a plan in space tells them apart.</summary>
    public LegSide? Side { get; init; }

    /// <summary>Whether the rule holds at every instant.</summary>
    public bool Holds => Value >= 0;

    /// <summary>Such as "back" or "front left"; empty for a rule about no leg.</summary>
    internal string LegText => (Leg, Side) switch
    {
        ({ } leg, { } side) => $"{Spelling.Of(leg)} {Spelling.Of(side)}",
        ({ } leg, null) => Spelling.Of(leg),
        _ => "",
    };

    /// <summary>The value to three digits, for people.</summary>
    internal string ValueText
    {
        get
        {
            const double ExponentBelow = 1e-3;
            string format = Value != 0 && Math.Abs(Value) < ExponentBelow ? "0.0e0" : "g3";
            return double.IsFinite(Value) ? Value.ToString(format, CultureInfo.InvariantCulture) : "unbounded";
        }
    }
}

/// <summary>The checker's verdict on a plan.</summary>
/// <param name="Margins">One for each rule that applies to the plan.</param>
public sealed record CheckReport(IReadOnlyList<Margin> Margins)
{
    /// <summary>Whether every rule holds.</summary>
    public bool Passed => Margins.All(margin => margin.Holds);
}
