using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Deque.AxeCore.Playwright;

namespace Plotwire.WebConsole.Tests.Harness;

/// <summary>
/// A test with a browser and a key to a new workspace. It fails if a page throws, breaks its content security policy,
/// or opens an alert.
/// </summary>
public abstract class ConsoleTest(ConsoleFixture fixture) : IAsyncLifetime
{
    private IBrowserContext? _profile;

    internal Server Server => fixture.Server;

    internal Client Api { get; private set; } = null!;

    protected string Workspace { get; } = $"w{Guid.NewGuid():N}";

    protected string Key { get; private set; } = "";

    protected IPage Page { get; private set; } = null!;

    protected ConcurrentQueue<string> PageErrors { get; } = [];

    protected ILocator Main => Page.Locator("main");

    protected ILocator Heading => Page.Locator("h1");

    protected ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    protected ILocator Toast => Page.GetByRole(AriaRole.Status);

    protected ILocator Alert => Page.GetByRole(AriaRole.Alert);

    protected ILocator Picture => Page.Locator(".picture img");

    protected ILocator Rows => Page.Locator(".list tbody tr");

    protected ILocator Steps => Page.Locator(".timeline strong");

    protected ILocator Status => Page.Locator(".heading .badge");

    public async ValueTask InitializeAsync()
    {
        var browser = await fixture.BrowserAsync();
        _profile = await browser.NewContextAsync(
            new() { ReducedMotion = ReducedMotion.Reduce, TimezoneId = "America/St_Johns" });
        _profile.SetDefaultTimeout((float)Eventually.DefaultTimeout.TotalMilliseconds);
        _profile.WebError += (_, error) => PageErrors.Enqueue(error.Error);
        _profile.Dialog += (_, dialog) =>
        {
            PageErrors.Enqueue($"An alert: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
        _profile.Console += (_, message) =>
        {
            // An error response from Api is not an error of the page, though the browser logs it as one.
            if (message.Type == "error" && !(message.Text.StartsWith("Failed to load", StringComparison.Ordinal)
                && message.Location.Contains("/v1/", StringComparison.Ordinal)))
            {
                PageErrors.Enqueue($"{message.Text} at {message.Location}");
            }
        };
        Page = await _profile.NewPageAsync();

        Key = (await Server.Api.PostAsync("/v1/keys", Json(new { workspace = Workspace }))).Expect(201)["key"];
        Api = Server.Api.As(Key);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (_profile?.DisposeAsync() ?? default);
        Assert.True(PageErrors.IsEmpty, string.Join('\n', PageErrors));
    }

    protected static string Json(object? value) => JsonSerializer.Serialize(value);

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    /// <summary>Opens a page, and signs in on the way.</summary>
    protected async Task OpenAsync(string address, string? key = null, string? url = null)
    {
        await Page.GotoAsync($"{url ?? Api.Url}/#/{address}");
        await Field("Key").FillAsync(key ?? Key);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator(".shell h1")).ToBeVisibleAsync();
    }

    /// <summary>Submits the open dialog, and waits for it to be accepted.</summary>
    protected async Task ConfirmAsync(string action)
    {
        await Dialog.GetByRole(AriaRole.Button, new() { Name = action, Exact = true }).ClickAsync();
        await Expect(Dialog).ToHaveCountAsync(0);
    }

    protected async Task DropAsync(string name, string content)
    {
        await using var transfer = await Page.EvaluateHandleAsync(
            """
            ([name, content]) => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([content], name));
              return transfer;
            }
            """,
            new[] { name, content });
        await Main.DispatchEventAsync("drop", new { dataTransfer = transfer });
    }

    protected async Task ChooseFileAsync(string button, string name, string content)
    {
        var chooser = await Page.RunAndWaitForFileChooserAsync(() => Button(button).ClickAsync());
        await chooser.SetFilesAsync(
            new FilePayload { Name = name, MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(content) });
    }

    protected async Task<string> DownloadAsync(string button) => await File.ReadAllTextAsync(
        await (await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync())).PathAsync());

    protected static Task ExpectImageAsync(ILocator image) =>
        Expect(image).Not.ToHaveJSPropertyAsync("naturalWidth", 0);

    /// <summary>Checks the page against axe's accessibility rules, and that it fits a small phone's width.</summary>
    protected async Task AuditAsync()
    {
        var violations = (await Page.RunAxe()).Violations.Select(violation =>
            $"{violation.Id}: {string.Join("; ", violation.Nodes.Select(node => node.Html))}");
        Assert.True(!violations.Any(), string.Join('\n', violations));

        var size = Page.ViewportSize!;
        await Page.SetViewportSizeAsync(320, 640);
        Assert.Equal(320, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await Page.SetViewportSizeAsync(size.Width, size.Height);
    }
}
