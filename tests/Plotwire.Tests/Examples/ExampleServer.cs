using System.Text.Json;

namespace Plotwire.Tests.Examples;

/// <summary>The real <c>plotwire serve</c>, set up as examples/README.md says.</summary>
public sealed class ExampleServer : IAsyncLifetime
{
    private readonly CliRunner _tool = new();
    private ChildProcess? _serve;

    internal Client Api { get; private set; } = null!;

    internal Dictionary<string, string> Settings { get; } = [];

    public async ValueTask InitializeAsync()
    {
        (_serve, var api) = await _tool.ServeAsync();
        (await _tool.RunAsync("upload", Checkout.PathOf("examples/SAMPLE.csv"))).Expect(0);
        var secrets = JsonElement.Parse(await File.ReadAllTextAsync(_tool.Folder.PathOf(".plotwire/server.json")));
        Settings["PLOTWIRE_URL"] = api.Url;
        Settings["PLOTWIRE_KEY"] = (await _tool.RunAsync("keys", "create")).Expect(0).Output.Trim();
        Settings["PLOTWIRE_WEBHOOK_SECRET"] = secrets.Field("webhook_secret");
        Api = api.As(Settings["PLOTWIRE_KEY"]);
    }

    public async ValueTask DisposeAsync()
    {
        await (_serve?.DisposeAsync() ?? default);
        _tool.Dispose();
    }
}
