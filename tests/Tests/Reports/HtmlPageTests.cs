using Jerboa.Reports;

namespace Jerboa.Tests.Reports;

public class HtmlPageTests
{
    [Test]
    public async Task TextStaysTextAndTheBrowserFixtureSeesErrorsAndRequests()
    {
        const string Name = "</script><b>x \"é\" <!-- {0}";
        using var folder = new ScratchFolder();
        new HtmlPage(
            Name, new Markup().Add($"<h1 title=\"{Name}\">{Name}</h1>"))
        { Data = json => json.WriteString("name", Name) }
            .Save(folder["page.html"]);
        await using var chromium = await Chromium.Open(folder["page.html"]);
        string[] shown = await chromium.Page.EvaluateAsync<string[]>(
            "[document.title, document.querySelector('h1').textContent, document.querySelector('h1').title, data.name]");
        Assert.That(shown, Has.All.EqualTo(Name));
        Assert.That(chromium.Problems, Is.Empty);

        await chromium.Page.EvaluateAsync("fetch('other.txt').catch(() => {})");
        Assert.That(() => chromium.Problems, Is.Not.Empty.After(10_000, 50));
    }
}
