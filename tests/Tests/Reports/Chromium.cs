using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Jerboa.Tests.Reports;

/// <summary>A local page open in the headless Chromium found on PATH, with a record of all that went wrong in it.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];

    private readonly IPlaywright playwright;
    private readonly IBrowser browser;
    private readonly ConcurrentQueue<string> problems = [];

    private Chromium(IPlaywright playwright, IBrowser browser, IPage page) =>
        (this.playwright, this.browser, Page) = (playwright, browser, page);

    public IPage Page { get; }

    /// <summary>Console errors, uncaught exceptions, and requests for anything but the page itself.</summary>
    public IEnumerable<string> Problems => problems;

    public static async Task<Chromium> Open(string file, int width = 1400, int height = 900)
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = FindProgram(), Args = ["--disable-gpu", "--disable-quic"] });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = height }, Offline = true });
        var chromium = new Chromium(playwright, browser, page);
        string address = new Uri(file).AbsoluteUri;
        page.PageError += (_, error) => chromium.problems.Enqueue(error);
        page.Console += (_, message) => chromium.Record(message.Type == "error", message.Text);
        page.Request += (_, request) => chromium.Record(request.Url != address, $"request for {request.Url}");
        await page.GotoAsync(address);
        return chromium;
    }

    /// <summary>Makes the window this wide [px] and says whether the page then fits with no sideways scrolling.</summary>
    public async Task<bool> FitsIn(int width)
    {
        await Page.SetViewportSizeAsync(width, 800);
        await Page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        return await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth");
    }

    /// <summary>Moves a finger from just inside an element's top left corner to the right [px].</summary>
    public async Task Swipe(string selector, int right)
    {
        const int Inside = 9;
        var box = (await Page.Locator(selector).BoundingBoxAsync())!;
        await using var session = await Page.Context.NewCDPSessionAsync(Page);
        await Touch("touchStart", 0);
        await Touch("touchMove", right);
        await Touch("touchEnd");

        Task Touch(string type, params int[] offsets) => session.SendAsync("Input.dispatchTouchEvent", new()
        {
            ["type"] = type,
            ["touchPoints"] = offsets.Select(offset => new { x = box.X + Inside + offset, y = box.Y + Inside }).ToArray(),
        });
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private static string FindProgram() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => Programs.Select(program => Path.Combine(folder, program)))
        .FirstOrDefault(File.Exists) ?? throw new FileNotFoundException("Chromium is not on PATH: 'make test' installs it.");

    private void Record(bool wrong, string problem)
    {
        if (wrong)
        {
            problems.Enqueue(problem);
        }
    }
}
