namespace Jerboa.Reports;

/// <summary>A picture that stands alone, in the style of Assets/scene.css.</summary>
/// <param name="Drawing">In pixels from its top left corner.</param>
/// <param name="Width">[px]</param>
/// <param name="Height">[px], without the caption.</param>
internal sealed record SvgFile(Markup Drawing, double Width, double Height)
{
    /// <summary>A caption's margin, the height of its lines, and its first baseline [px].</summary>
    private const double CaptionMargin = 14, CaptionLine = 20, CaptionBaseline = 24;

    /// <summary>Writes it with lines of caption above it.</summary>
    public void Save(string path, string title, params string[] caption)
    {
        double top = caption.Length == 0 ? 0 : CaptionMargin + CaptionLine * caption.Length;
        double height = Height + top;
        var svg = new Markup().Add($"""
            <svg xmlns="http://www.w3.org/2000/svg" class="scene" width="{Width}" height="{height}"
                 viewBox="0 {-top} {Width} {height}">
            <title>{title}</title>
            <style>{Markup.Trusted(HtmlPage.Asset("scene.css"))}</style>
            <rect y="{-top}" width="{Width}" height="{height}" fill="#fff"/>
            {Drawing}
            """);
        foreach (var (index, line) in caption.Index())
        {
            double baseline = CaptionBaseline + CaptionLine * index - top;
            svg.Add($"<text class=\"caption\" x=\"{CaptionMargin}\" y=\"{baseline}\">{line}</text>");
        }

        AtomicFile.WriteText(path, svg.Add($"</svg>").ToString());
    }
}
