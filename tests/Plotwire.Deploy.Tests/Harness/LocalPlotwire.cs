using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.RegularExpressions;

namespace Plotwire.Deploy.Tests.Harness;

/// <summary>The real <c>plotwire serve</c>, in a process and a folder of its own.</summary>
internal sealed partial class LocalPlotwire : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ChildProcess _process;

    private LocalPlotwire(string adminKey, string webhookSecret)
    {
        var settings = new Dictionary<string, string>
        {
            ["PLOTWIRE_ADMIN_KEY"] = adminKey,
            ["PLOTWIRE_WEBHOOK_SECRET"] = webhookSecret,
            ["PLOTWIRE_RETRY_SCHEDULE"] = "10ms",
        };
        string[] serve = [ChildProcess.BuiltAssembly("cli", "plotwire"), "serve", "--port", "0"];
        _process = new ChildProcess("dotnet", serve, settings, _folder.Root);
        Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", adminKey);
    }

    public HttpClient Http { get; } = new();

    public string Origin => Listening().Match(_process.Errors).Groups[1].Value;

    /// <summary>The output lines so far that Cloud Logging would parse as a <c>jsonPayload</c>.</summary>
    public IReadOnlyList<JsonNode> Log =>
        [.. _process.Output.Split('\n').Where(line => line.StartsWith('{')).Select(line => JsonNode.Parse(line)!)];

    public static async Task<LocalPlotwire> StartAsync(string adminKey, string webhookSecret)
    {
        var server = new LocalPlotwire(adminKey, webhookSecret);
        try
        {
            await Eventually.TrueAsync(() => server.Origin.Length > 0 || server._process.HasExited);
            Assert.False(server._process.HasExited, server._process.Errors);
            server.Http.BaseAddress = new Uri(server.Origin);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async Task PostAsync(string path, object body)
    {
        using var response = await Http.PostAsJsonAsync(path, body);
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _process.DisposeAsync();
        _folder.Dispose();
    }

    [GeneratedRegex(@"listening on (http://[\d.:]+)")]
    private static partial Regex Listening();
}
