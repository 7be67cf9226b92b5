[assembly: AssemblyFixture(typeof(ConsoleFixture))]
[assembly: Slow]

namespace Plotwire.WebConsole.Tests.Harness;

/// <summary>One server and one Chromium for all tests. Each test has its own workspace and profile.</summary>
public sealed class ConsoleFixture : IAsyncLifetime
{
    private static readonly string[] StayOnLoopback =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync", "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    private readonly Lock _gate = new();
    private IPlaywright? _playwright;
    private Task<IBrowser>? _browser;

    internal Server Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Server = await Server.StartAsync("ALARM_INTERVAL=500ms");

    /// <summary>Starts the browser for the first test that needs it, and skips that test if there is none.</summary>
    public Task<IBrowser> BrowserAsync()
    {
        var path = Programs.Require("chromium");
        lock (_gate)
        {
            return _browser ??= LaunchAsync(path);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is { IsCompletedSuccessfully: true })
        {
            await (await _browser).DisposeAsync();
        }

        _playwright?.Dispose();
        await Server.DisposeAsync();
    }

    private async Task<IBrowser> LaunchAsync(string path)
    {
        SetDefaultExpectTimeout((float)Eventually.DefaultTimeout.TotalMilliseconds);
        _playwright = await Playwright.CreateAsync();
        return await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = StayOnLoopback });
    }
}
