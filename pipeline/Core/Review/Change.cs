namespace Jerboa.Pipeline.Review;

/// <summary>A figure that differs between two artifacts.</summary>
internal sealed record Change(Figure Old, Figure New)
{
    /// <summary>The change as a percentage of the old value, for a physical quantity that had one.</summary>
    public double? Percent => Old is { Number: { } before and not 0, Unit: not "%" } && New.Number is { } after
        && !Old.Key.EndsWith("_cells", StringComparison.Ordinal) ? Math.Round(100 * (after / before - 1), 4) : null;

    public string ShownPercent => Percent switch
    {
        null => "",
        > -0.05 and < 0.05 => "under 0.1%",
        _ => FormattableString.Invariant($"{Percent:+0.0;-0.0}%"),
    };

    public static Change[] Between(Figure[] old, Figure[] @new) =>
        [.. old.Zip(@new).Where(pair => pair.First != pair.Second).Select(pair => new Change(pair.First, pair.Second))];
}
