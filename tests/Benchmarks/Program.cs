namespace Jerboa.Benchmarks;

/// <summary>A group of measurements that prints a Markdown table.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>Measures and prints. Returns false when a result is wrong; a missed speed target is only marked.</summary>
    bool Run();
}

internal static class Program
{
    private static int Main(string[] names)
    {
        var all = typeof(Program).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
            .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
            .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
            .ToList();
        if (names.Except(all.Select(benchmark => benchmark.Name)).Any())
        {
            Console.Error.WriteLine($"Benchmarks: {string.Join(' ', all.Select(benchmark => benchmark.Name))}");
            return 2;
        }

        bool right = true;
        foreach (var benchmark in all.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name)))
        {
            Console.WriteLine($"\n## {benchmark.Name}\n");
            right &= benchmark.Run();
        }

        return right ? 0 : 1;
    }
}
