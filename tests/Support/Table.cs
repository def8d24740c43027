namespace Jerboa.Support;

/// <summary>Prints a Markdown table a row at a time.</summary>
internal static class Table
{
    public static void Header(params string[] titles)
    {
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Verdict(bool met) => met ? "met" : "MISSED";

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
