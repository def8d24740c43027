using System.Text.Json;
using System.Text.Json.Serialization;
using Jerboa.Pipeline.Review;
using Jerboa.Reports;

namespace Jerboa.Pipeline.Views;

/// <summary>The page of one artifact, or of an old one under a new one.</summary>
internal static class ArtifactPage
{
    public static HtmlPage Of(Artifact artifact)
    {
        // A body's figures would make one long table, so each part has its own, after the rest.
        Figure[] parts = artifact.Robot.Body is { } robotBody ? Array.FindAll(BodyFigures.Of(robotBody), IsOfPart) : [];
        var general = Summary.Shown(artifact).Select(section => section with { Figures = [.. section.Figures.Except(parts)] });
        var byPart = parts.GroupBy(PartOf).Select(part => new Section(part.Key, part.Key, [.. part.Select(Short)]));
        var body = Header(artifact.Robot.Name, Summary.Headline(artifact))
            .Add($"{Charts.Of([artifact])}{Panels()}{Facts(general)}{Facts(byPart)}");
        return Page(artifact.Robot.Name, body, [artifact], artifact.Cells.Select((_, index) => new int?[] { index }));

        static bool IsOfPart(Figure figure) => figure.Key.Contains('.', StringComparison.Ordinal);
        static string PartOf(Figure figure) => figure.Key[..figure.Key.LastIndexOf('.')];
        static Figure Short(Figure figure) => figure with { Label = figure.Key[(PartOf(figure).Length + 1)..] };
    }

    public static HtmlPage Of(ArtifactDiff diff)
    {
        var facts = new Markup();
        foreach (var (section, changes) in diff.ChangedSections)
        {
            facts.Add($"<h2>{section.Title}</h2><table>");
            Array.ForEach(changes, change => facts.Add(
                $"""
                <tr><td>{change.Old.Label}
                <td class="number">{change.Old.Shown} &rarr; {change.New.Shown} <b>{change.ShownPercent}</b>
                """));
            facts.Add($"</table>");
            Array.ForEach(section.Key == Section.OfJumps ? [.. diff.Causes] : [], (string cause) => facts.Add($"<p>{cause}</p>"));
        }

        foreach (var scenario in diff.Scenarios)
        {
            facts.Add($"<p>{DiffFormats.Sentence(scenario)}</p>");
            Array.ForEach([.. DiffFormats.Details(scenario)], detail => facts.Add($"""<p class="muted">{detail}</p>"""));
        }

        string oldName = diff.Old.Robot.Name, newName = diff.New.Robot.Name;
        string name = oldName == newName ? newName : $"{oldName} to {newName}";
        var body = Header(name, $"{diff.Remark} The old artifact is dashed.")
            .Add($"""<section class="card facts">{facts}</section>{Charts.Of([diff.New, diff.Old])}{Panels()}""");
        var pairs = diff.Cells.Pairs;
        int?[][] choices =
        [
            .. pairs.OrderBy(pair => pair.New).Select(pair => new int?[] { pair.New, pair.Old }),
            .. Enumerable.Range(0, diff.New.Cells.Count).Except(pairs.Select(pair => pair.New))
                .Select(added => new int?[] { added, null }),
            .. Enumerable.Range(0, diff.Old.Cells.Count).Except(pairs.Select(pair => pair.Old))
                .Select(removed => new int?[] { null, removed }),
        ];
        return Page(name, body, [diff.New, diff.Old], choices);
    }

    private static Markup Facts(IEnumerable<Section> sections)
    {
        var facts = new Markup();
        foreach (var section in sections)
        {
            facts.Add($"<h2>{section.Title}</h2><table>");
            Array.ForEach(section.Figures, figure => facts.Add($"""<tr><td>{figure.Label}<td class="number">{figure.Shown}"""));
            facts.Add($"</table>");
        }

        return new Markup().Add($"""<section class="card facts">{facts}</section>""");
    }

    private static Markup Header(string name, string remark) =>
        new Markup().Add($"""<header><h1>{name}</h1><p class="muted">{remark}</p></header>""");

    private static Markup Panels() => Markup.Trusted(Asset("panels.html"));

    private static string Asset(string name) => HtmlPage.Asset(name, typeof(ArtifactPage).Assembly);

    /// <param name="name">The robot's name.</param>
    /// <param name="body">The page's markup.</param>
    /// <param name="layers">The artifact, then the old one if there is one.</param>
    /// <param name="choices">What the reader can select: a cell's index in each layer that has it.</param>
    private static HtmlPage Page(string name, Markup body, Artifact[] layers, IEnumerable<int?[]> choices) =>
        new($"{name}: artifact", body)
        {
            Styles = [Asset("artifact.css")],
            Scripts = [HtmlPage.Asset("turning.js"), Asset("scene.js"), Asset("artifact.js")],
            Data = json =>
            {
                json.WritePropertyName("choices");
                JsonSerializer.Serialize(json, choices, PageJson.Default.IEnumerableNullableInt32Array);
                json.WritePropertyName("layers");
                JsonSerializer.Serialize(json, layers.Select(Layer.Of), PageJson.Default.IEnumerableLayer);
            },
        };
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(IEnumerable<int?[]>))]
[JsonSerializable(typeof(IEnumerable<Layer>))]
internal sealed partial class PageJson : JsonSerializerContext;
