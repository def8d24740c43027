using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using Jerboa.Solvers;

namespace Jerboa.Tests.Solvers;

/// <summary>What may refer to what, where projects alone cannot say it.</summary>
public partial class LayerTests
{
    private static readonly string[] Folders =
        ["Tasks", "Lookup", "Routes", "Program", "Refinement", "Courses", "Diagnosis", "Space", "Paper"];

    [Test]
    public void TheSolversKnowNoRobot()
    {
        using var assembly = new PEReader(File.OpenRead(typeof(NonlinearSolver).Assembly.Location));
        var reader = assembly.GetMetadataReader();
        var used = reader.TypeReferences.Select(reader.GetTypeReference)
            .Where(type => reader.GetString(type.Namespace).StartsWith("Jerboa", StringComparison.Ordinal))
            .Select(type => reader.GetString(type.Name));
        Assert.That(used, Is.EquivalentTo((string[])["Bezier", "Dense", "Halfspace", "Interval"]));
    }

    [TestCaseSource(nameof(Folders))]
    public void AFolderOfThePlannerUsesOnlyThoseBeforeIt(string folder)
    {
        string path = Path.Combine(Checkout.Root, "runtime", "Planning", folder);
        string[] files = Directory.GetFiles(path, "*.cs", SearchOption.AllDirectories);
        var named = files.SelectMany(file => Namespaces().Matches(File.ReadAllText(file))).Select(match => match.Groups[1].Value);
        Assert.That(named.Distinct(), Does.Contain(folder).And.SubsetOf(Folders[..(Array.IndexOf(Folders, folder) + 1)]));
    }

    [GeneratedRegex(@"Jerboa\.Planning\.(\w+)")]
    private static partial Regex Namespaces();
}
