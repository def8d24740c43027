using System.CommandLine;
using System.Globalization;

namespace Jerboa.Cli;

internal static class NumberOption
{
    /// <summary>An option whose value must be a number in a range.</summary>
    public static Option<double?> Create(string name, string unit, Interval range, string description) => new(name)
    {
        Description = description,
        HelpName = unit,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !range.Contains(value))
            {
                result.AddError($"{name} is '{TextFile.Printable(text)}', but must be a number from {range.Min} to {range.Max}.");
            }

            return value;
        },
    };
}
