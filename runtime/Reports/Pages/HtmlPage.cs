using System.Reflection;
using System.Text;
using System.Text.Json;

namespace Jerboa.Reports;

/// <summary>One self-contained page in the project's style (Assets/page.css). Its policy forbids every network request.</summary>
/// <param name="Title">Plain text.</param>
/// <param name="Body">What goes inside the page's main element.</param>
internal sealed record HtmlPage(string Title, Markup Body)
{
    /// <summary>Writes the members of an object that the scripts find as the constant <c>data</c>.</summary>
    public Action<Utf8JsonWriter> Data { get; init; } = _ => { };

    /// <summary>The project's own style sheets.</summary>
    public IReadOnlyList<string> Styles { get; init; } = [];

    /// <summary>The project's own scripts, run in order after the body.</summary>
    public IReadOnlyList<string> Scripts { get; init; } = [];

    /// <summary>The text of an embedded resource, by its logical name, or null if the build left it out.</summary>
    public static string? OptionalAsset(string name, Assembly? assembly = null)
    {
        using var stream = (assembly ?? typeof(HtmlPage).Assembly).GetManifestResourceStream(name);
        using var reader = stream is null ? null : new StreamReader(stream);
        return reader?.ReadToEnd();
    }

    /// <summary>The text of an embedded resource, by its logical name.</summary>
    public static string Asset(string name, Assembly? assembly = null) =>
        OptionalAsset(name, assembly) ?? throw new ArgumentException($"No resource is named {name}.", nameof(name));

    /// <exception cref="InputException">The path cannot be written.</exception>
    public void Save(string path)
    {
        var page = new Markup().Add($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy"
                  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Title}</title>
            <style>{Markup.Trusted(string.Join('\n', [Asset("page.css"), .. Styles]))}</style>
            </head>
            <body>
            <main>{Body}</main>
            <script type="application/json" id="data">{Markup.Trusted(Json())}</script>
            <script>const data = JSON.parse(document.getElementById("data").textContent);</script>
            """);
        foreach (string script in Scripts)
        {
            page.Add($"<script>{Markup.Trusted(script)}</script>");
        }

        AtomicFile.WriteText(path, page.Add($"</body>\n</html>").ToString());
    }

    /// <summary>The writer's default encoder escapes angle brackets, so no text can end the script element.</summary>
    private string Json()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            Data(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
